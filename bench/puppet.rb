# frozen_string_literal: true

# Times Puppet's warm render. Usage: ruby puppet.rb REFERENCE_RB TEMPLATE VALUES_YAML FACTS_JSON
# Prints {"microseconds": median, "output": text}.
reference_path, template, values_path, facts_path = ARGV
require File.expand_path(reference_path)
require 'yaml'

Encoding.default_external = Encoding::UTF_8
compiler = Reference.new(modulepath: [], factsdir: File.dirname(facts_path)).compiler_for(File.basename(facts_path, '.json'))
values = YAML.safe_load(File.read(values_path))
compiler.with_context_overrides('bench') do
  render = -> { Puppet::Pops::Evaluator::EppEvaluator.epp(compiler.topscope, File.expand_path(template), :production, values) }
  5.times { render.call }
  times = Array.new(31) do
    start = Process.clock_gettime(Process::CLOCK_MONOTONIC, :microsecond)
    render.call
    Process.clock_gettime(Process::CLOCK_MONOTONIC, :microsecond) - start
  end
  puts JSON.generate(microseconds: times.sort[times.size / 2], output: render.call)
end
