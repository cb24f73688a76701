import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createEpp } from '../../lib/index.ts';
import { wasm } from '../../lib/ruby/machine/webassembly.ts';
import { folderWith } from '../support/cli.ts';
import { inRuby, sandboxWith } from '../support/sandbox.ts';

const SMALL_MEMORY = { memory: 2 ** 24 };
const nested = (code) => `scope.call_function('inline_template', ['<' + %q(%= ${code} %) + '>'])`;

function expectEnd(code, error, limits = {}) {
  const { ruby } = sandboxWith({}, limits);
  expect(ruby(`$left = 1; ${code}`)).toMatchObject(error);
  expect(sandboxWith().ruby('[$left, 6 * 7]')).toBe('[nil, 42]');
}

describe('a request ends with a clear error, and the next is right', () => {
  test.each([
    'loop {}',
    'begin; loop {}; rescue Exception; retry; ensure; loop {}; end',
    "('a' * 60 + '!') =~ /^(a*)*\\1$/",
    'Timeout.timeout(600) { loop {} }',
    nested('loop {}'),
    "loop { begin; scope.call_function('upcase', ['a']); rescue Exception; end }",
  ])('out of time: %s', (code) => {
    expectEnd(code, { code: 'limit', message: expect.stringContaining("'milliseconds'") }, { milliseconds: 300 });
  });

  test.each(["'a' * 2**30", 'Array.new(2**27)', "kept = []; loop { kept << 'a' * 1_000_000 }"])(
    'out of memory: %s',
    (code) => {
      expectEnd(code, { code: 'limit', message: expect.stringContaining("'memory'") }, SMALL_MEMORY);
    },
  );

  test.each([
    'def down() = down; down',
    'list = []; 200_000.times { list = [list] }; list.hash',
    'def down() = [1].each { down }; down',
    "JSON.parse('[' * 1_000_000, max_nesting: false)",
    `$again = '<' + '%= scope.call_function("inline_template", [$again]) %' + '>'; scope.call_function('inline_template', [$again])`,
  ])('too deep: %s', (code) => {
    expectEnd(code, { code: 'limit', message: expect.stringContaining('too deeply') });
  });

  test.each([
    ['sleep 600', 'called sleep'],
    ['begin; sleep; rescue Exception; retry; end', 'called sleep'],
    ['Queue.new.pop', 'called sleep'],
    ['exit', 'called exit'],
    ['exit!', 'called exit'],
    ['abort', 'called exit'],
    ['throw :out', 'uncaught throw'],
    [nested('exit!'), 'called exit'],
    ['Eppic::Host.call(:unheard_of)', 'a message that the sandbox does not know'],
    ["Eppic::Host.call(:variable, 99, 'a')", 'a message that the sandbox does not know'],
    ["def Marshal.dump(*) = 'junk'", 'no meaning in Puppet'],
    ['Eppic::Host::CHANNEL.close', 'left its call'],
    ['def (Eppic::Failure).describe(*) = []; raise', 'failed'],
    ['def (Eppic::Host).finish_job(*) = nil', 'failed'],
  ])('%s', (code, words) => {
    expectEnd(code, { code: 'ruby-error', message: expect.stringContaining(words) });
  });

  test('an engine is sound after Ruby was broken off beneath a class, a look-up and a function', () => {
    const { puppet } = sandboxWith(
      {
        'hiera.yaml': 'version: 5\nhierarchy: [{name: a, lookup_key: own::backend}]',
        'modules/own/manifests/init.pp': 'class own (Own::Word $word) {}',
        'modules/own/types/word.pp': 'type Own::Word = String[1]',
        'modules/own/functions/backend.pp': `function own::backend($key, $options, $context) {
          if $key == 'own::word' { ${inRuby("loop {} if scope['::spin']; 'fine'")} } else { $context.not_found }
        }`,
      },
      { milliseconds: 3000 },
    );
    expect(puppet('$own::word', '$spin = true include own')).toMatchObject({ code: 'limit' });
    expect(puppet('$own::word', '$spin = false include own')).toBe('fine');
  });
});

describe('what works', () => {
  test.each([
    ['at_exit { loop {} }; 1', '1'],
    [nested('[1].each.next'), '1'],
    ['Fiber.new { Fiber.yield 1 }.resume + [2].each.next', '3'],
    [`begin; ${nested('raise "inner"')}; rescue => error; error.message[/inner/]; end`, 'inner'],
    [
      `kept = Array.new(2000) { |n| n.to_s * 9 }
       sums = Array.new(5) { ${nested('Array.new(2000) { |n| begin; raise "a" * 999; rescue; n; end }.sum')}.tap { GC.start } }
       [sums.uniq, kept == Array.new(2000) { |n| n.to_s * 9 }]`,
      '[["1999000"], true]',
    ],
  ])('%s', (code, expected) => {
    expect(sandboxWith().ruby(code)).toBe(expected);
  });
});

describe('requests are apart', () => {
  const CHANGE = inRuby(`$kept = 'mar' + 'ker'; ENV['A'] = 'b'; require 'csv'; String.define_method(:added) { 1 }; ''`);
  const LOOK = inRuby(`[$kept, ENV['A'], defined?(CSV), ''.respond_to?(:added),
    ObjectSpace.each_object(String).any? { |text| text.bytes == [109, 97, 114, 107, 101, 114] }]`);

  test('a change lasts within a compile, and no longer', () => {
    const { puppet } = sandboxWith();
    expect(puppet(LOOK, `$changed = ${CHANGE}`)).toBe('["marker", "b", "constant", true, true]');
    expect(puppet(LOOK)).toBe('[nil, nil, nil, false, false]');
  });

  test('a request with no Ruby loads none of it', async () => {
    vi.resetModules();
    const compiling = vi.spyOn(wasm, 'Module');
    onTestFinished(() => compiling.mockRestore());
    const { createEpp } = await import('../../lib/index.ts');
    const epp = createEpp({ limits: { milliseconds: 60_000 } });
    expect(epp.render({ source: "<%= upcase('a') %>" }).output).toBe('A');
    expect(epp.compile({ facts: {}, manifest: "notify { 'a': }" }).ok).toBe(true);
    expect(compiling).not.toHaveBeenCalled();
    epp.render({ source: `<%= inline_template('a') %>` });
    expect(compiling).not.toHaveBeenCalled();
    epp.compile({ facts: {}, manifest: `inline_template('<%= RUBY_VERSION %>')` });
    expect(compiling).toHaveBeenCalledOnce();
  });
});

test('garbage is collected inside a function that includes classes, and what that function holds is kept', () => {
  const folder = folderWith({
    'production/modules/m/lib/puppet/functions/around.rb': `Puppet::Functions.create_function(:around) do
      def around = (1..3).map { |n| call_function('include', 'm') if n == 2; "kept #{n}" }.join(',')
    end`,
    'production/modules/m/manifests/init.pp': `class m { 100.each |$n| { inline_template('<% String.new("x") * 2_000_000 %>') } }`,
  });
  const epp = createEpp({ environmentpath: [folder], limits: { memory: 128 * 2 ** 20 } });
  expect(epp.compile({ manifest: 'notice(around())' }).diagnostics).toMatchObject([
    { message: 'kept 1,kept 2,kept 3' },
  ]);
});
