# frozen_string_literal: true

module Eppic
  # The one way out of the sandbox. lib/ruby/host-calls.ts has the calls.
  module Host
    CHANNEL = File.open('/.channel', 'r+b')
    NEXT_JOB = Marshal.dump([:job]).freeze
    ACCEPTED = Marshal.dump([true, nil]).freeze

    # Marks an exception that stands for one of the host's, which gets its own back if Ruby does not rescue it.
    module Relayed
      attr_accessor :host_position
    end

    # A `next`, `return` or `not_found` on its way through Ruby. A plain `rescue` lets it pass.
    class Jump < Exception; end

    class << self
      # Writing a message gives the length of its reply.
      def call(*message) = reply(CHANNEL.syswrite(Marshal.dump(Values.plain(message))))

      # Every job takes these two, so they are spared what they can do without.
      def next_job = reply(CHANNEL.syswrite(NEXT_JOB))

      def finish_job(result)
        length = CHANNEL.syswrite(Marshal.dump([:done, Values.plain(result)]))
        reply(length) unless length == ACCEPTED.bytesize
      end

      # Fails the request's call, even if the exception is rescued. `what` follows "it needs to".
      def refuse(what)
        call(:refuse, what)
        raise SecurityError, "The sandbox does not let code #{what}"
      end

      private

      def reply(length)
        succeeded, answer = Marshal.load(CHANNEL.sysread(length))
        raise relayed(*answer) unless succeeded

        Values.received(answer)
      end

      def relayed(position, kind, message)
        error = exception_class(kind).new(message).extend(Relayed)
        error.host_position = position
        error
      end

      def exception_class(kind)
        case kind
        when 'break' then StopIteration
        when 'next', 'return' then Jump
        when 'wrong-arguments' then ArgumentError
        when 'key-not-found' then Puppet::DataBinding::LookupError
        else Puppet::ParseError
        end
      end
    end
  end
end
