# frozen_string_literal: true

module Eppic
  # The host calls this for each job. Nothing may escape it, not even a `throw`.
  def self.serve
    Jobs.begin_request
    result = Changes.during_job { Jobs.public_send(*Host.next_job) }
    Jobs.report_randomness
    Host.finish_job(result)
  rescue Exception => e
    Jobs.report_randomness
    Host.call(:failed, *Failure.describe(e))
  end

  # Ruby reads the clock and draws a seed even for `Random.new(seed)`, unless the generator has a state already.
  module SeededRandom
    STARTED = Random.new(0)

    def initialize(*seed)
      initialize_copy(STARTED) if instance_of?(Random) && !seed.empty?
      super
    end
    Random.prepend(self)
  end

  # What the host can ask for. The first element of a job's message names one of these methods.
  module Jobs
    @functions = {}
    @templates = {}
    @blocks = []
    # The first `srand` reads the clock and draws a seed. Here, that is not taken for a use by the node's code.
    srand(0)

    class << self
      # The saved memory would otherwise give every request the same random numbers.
      def begin_request
        return if @seed

        srand(@seed = Host.call(:seed).to_i(16))
        @undrawn = Random.send(:left)
      end

      # A compile that drew from the shared generator can't stand for another.
      def report_randomness
        return unless @seed

        Host.call(:drew_random) unless Random.send(:left) == @undrawn && Random.seed == @seed
      end

      # `text` is nil for a file that this request has rendered before.
      def render(path, text, scope, variables, reads_facts)
        key = path.start_with?('/') ? path : [text]
        name = @templates[key] ||= :"__template_#{@templates.size}".tap do |method_name|
          Puppet::Parser::TemplateWrapper.define_method(method_name, &Code.compiled('template', path, text).eval)
        end
        variables = variables.to_h { |variable, value| [variable, Changes.variable(scope, variable) { value }] }
        variables['facts'] = facts if reads_facts
        Puppet::Parser::TemplateWrapper.new(Puppet::Parser::Scope.new(scope), path, variables).__send__(name)
      end

      def check(path, text)
        Code.compiled('template', path, text)
        nil
      end

      # The host saves the memory after this, so it must leave nothing of the request.
      def prepare(sources)
        sources.each { |source| Code.prepare(*source) }
        Eppic.make_room
        @seed = nil
      end

      # Gives what the host needs in order to choose a dispatch.
      def load_function(name, path)
        Code.load_file(path) unless Puppet::Parser::Functions.definition(name)
        @functions[name] = Puppet::Functions.definition(name) || Puppet::Parser::Functions.definition(name)
        raise UndefinedFunction, "#{path} does not define the function #{name}" unless @functions[name]

        @functions[name].signatures
      end

      def call_function(name, dispatch, scope, args, block)
        # The older API has copies in Puppet too.
        args.each_with_index { |arg, at| Changes.watch(scope, at, arg) } if @functions[name].is_a?(Class)
        function = @functions.fetch(name)
        scope = Puppet::Parser::Scope.new(scope)
        block &&= lambda_for(*block)
        return function.invoke(dispatch, scope, args, &block) unless args.last.is_a?(Puppet::LookupContext)

        args.last.catching_not_found { function.invoke(dispatch, scope, args, &block) }
      end

      def read_puppetfile(text, path)
        require 'eppic/puppetfile'
        Puppetfile.read(text, path)
      end

      def describe_type(name) = ResourceTypes.describe(name)
      def parse_title(name, title) = ResourceTypes.parse_title(name, title)
      # Keeps every object that there is now, for as long as the jobs that are waiting at this depth may need it.
      def pin(depth)
        (@pinned ||= [])[depth..] = [ObjectSpace.each_object.to_a]
        nil
      end

      def call_block(position, args) = @blocks.fetch(position).call(*args)

      # A Ruby block as the host knows it: its position, and the least and most arguments that it takes.
      def lend_block(block)
        return nil unless block

        kinds = block.parameters.map(&:first)
        most = kinds.include?(:rest) ? 99 : kinds.count { |kind| %i[req opt].include?(kind) }
        most = block.arity if block.respond_to?(:parameter_count)
        [(@blocks << block).size - 1, kinds.include?(:rest) ? kinds.count(:req) : most, most]
      end

      def facts = @facts ||= Values.deep_freeze(Host.call(:variable, nil, 'facts'))

      private

      # A lambda of the Puppet language, as a block.
      def lambda_for(position, arity)
        block = proc { |*args| Host.call(:yield, position, args) }
        block.define_singleton_method(:arity) { arity }
        block.define_singleton_method(:parameter_count) { arity }
        block.define_singleton_method(:parameters) { Array.new(arity) { |index| [:req, :"argument#{index}"] } }
        block
      end
    end
  end
end
