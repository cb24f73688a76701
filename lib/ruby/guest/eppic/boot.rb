# frozen_string_literal: true

# Loaded once, when the image is made. Every request starts from the memory that this leaves.

ENV.clear
require 'encdb.so' rescue LoadError

# A Puppet server has loaded these, so modules use them without asking.
%w[base64 cgi/util date digest digest/md5 digest/sha1 digest/sha2 erb forwardable json ostruct pathname rubygems set
   shellwords singleton stringio strscan time uri yaml].each { |library| require library }
{
  CGI: 'cgi', FileUtils: 'fileutils', IPAddr: 'ipaddr', OpenSSL: 'openssl', SecureRandom: 'securerandom',
  Socket: 'socket', SocketError: 'socket', Tempfile: 'tempfile', Timeout: 'timeout', Zlib: 'zlib'
}.each { |constant, library| autoload constant, library unless Object.const_defined?(constant) }

require 'eppic/word_size'
require 'eppic/older_ruby'
require 'eppic/sorting'
require 'eppic/crypt'
require 'eppic/host'
require 'eppic/values'
require 'eppic/changes'
require 'eppic/code'
require 'eppic/failure'
require 'eppic/jobs'
require 'puppet/base'
require 'puppet/lookup_context'
require 'puppet/types'
require 'puppet/resources'
require 'puppet/scope'
require 'puppet/modern_functions'
require 'puppet/legacy_functions'
require 'puppet/template_wrapper'
require 'puppet/utilities'
require 'puppet/resource_attributes'
require 'puppet/resource_types'
require 'eppic/resource_types'
require 'eppic/sandbox'
require 'eppic/core_changes'

module Eppic
  HEADROOM = 24 * 1024 * 1024

  # The last step before the memory is saved.
  def self.settle
    Code.take_over_require
    CoreChanges.watch
    make_room
  end

  # Free space is set aside, because an instance that grows can't be reused.
  def self.make_room
    GC.start
    String.new(capacity: HEADROOM).clear
  end
end
