# frozen_string_literal: true

# A warm Puppet. It prints its result as a line of JSON, and then the milliseconds of one more run for each line of input.
# Usage: ruby puppet.rb REFERENCE_RB render TEMPLATE VALUES_YAML FACTS_JSON
#        ruby puppet.rb REFERENCE_RB validate TEMPLATE...
reference_path, action, *paths = ARGV
require File.expand_path(reference_path)
require 'yaml'

Encoding.default_external = Encoding::UTF_8
$stdout.sync = true

def serve(warm_ups, &work)
  puts JSON.generate(Array.new(warm_ups) { work.call }.last)
  $stdin.each_line do
    start = Process.clock_gettime(Process::CLOCK_MONOTONIC, :float_millisecond)
    work.call
    puts Process.clock_gettime(Process::CLOCK_MONOTONIC, :float_millisecond) - start
  end
end

if action == 'render'
  template, values_path, facts_path = paths
  compiler = Reference.new(modulepath: [], factsdir: File.dirname(facts_path)).compiler_for(File.basename(facts_path, '.json'))
  values = YAML.safe_load(File.read(values_path))
  compiler.with_context_overrides('bench') do
    serve(5) { Puppet::Pops::Evaluator::EppEvaluator.epp(compiler.topscope, template, :production, values) }
  end
else
  reference = Reference.new(modulepath: [], factsdir: '.')
  requests = paths.map { |path| { 'action' => 'validate', 'source' => File.read(path) } }
  serve(2) { requests.map { |request| reference.answer(request)[:ok] ? 'valid' : 'invalid' }.join("\n") }
end
