# frozen_string_literal: true

module Eppic
  # The host renders simple templates itself (lib/ruby/direct), as Ruby would with its classes as they are at the start.
  # So it is told when code changes what one of their methods does. A method with a new name changes nothing.
  module CoreChanges
    IMITATED = [
      Array, Hash, String, Integer, Float, Symbol, Range, Regexp, NilClass, TrueClass, FalseClass,
      ERB, ERB::Compiler, Puppet::Parser::TemplateWrapper, Puppet::Parser::Scope
    ].freeze
    # Ruby calls these unasked, on any object that has them.
    CONVERSIONS = %i[to_a to_ary to_hash to_int to_str coerce].freeze
    CONSTANTS = [*IMITATED, Numeric].map { |each| each.name.to_sym }.freeze
    SEPARATORS = %i[$, $; $-F $/ $-0].freeze

    # For each class or module, the names that matter there.
    @names = {}.compare_by_identity

    class << self
      def watch
        IMITATED.flat_map { |each| [each, each.singleton_class] }.each do |imitated|
          names = (CONVERSIONS + methods_of(imitated)).to_h { |name| [name, true] }
          imitated.ancestors.each { |owner| share(names, owner) }
        end
        SEPARATORS.each { |name| trace_var(name) { report(name) } }
        Module.prepend(Hooks)
      end

      def method_changed(owner, name)
        report(name) if @names[owner]&.any? { |names| names[name] }
      end

      def constant_changed(owner, name)
        report(name) if @names[owner] && CONSTANTS.include?(name)
      end

      def mixed_in(mixin, owner)
        return unless @names[owner]

        mixin.ancestors.product(@names[owner]) { |each, names| share(names, each) }
        methods_of(mixin).each { |name| method_changed(owner, name) }
        mixin.constants.each { |name| constant_changed(owner, name) }
      end

      private

      def methods_of(owner) = owner.instance_methods + owner.private_instance_methods
      def report(name) = Host.call(:core_changed, name)

      def share(names, owner)
        known = @names[owner] ||= []
        known << names unless known.any? { |each| each.equal?(names) }
      end
    end

    module Hooks
      private

      def method_added(name) = CoreChanges.method_changed(self, name)
      def singleton_method_added(name) = CoreChanges.method_changed(singleton_class, name)
      def const_added(name) = CoreChanges.constant_changed(self, name)
      def append_features(owner) = super.tap { CoreChanges.mixed_in(self, owner) }
      def prepend_features(owner) = super.tap { CoreChanges.mixed_in(self, owner) }
      def extend_object(owner) = super.tap { CoreChanges.mixed_in(self, owner.singleton_class) if Module === owner }

      alias method_removed method_added
      alias method_undefined method_added
      alias singleton_method_removed singleton_method_added
      alias singleton_method_undefined singleton_method_added
    end
  end
end
