import { expect, test, vi } from 'vitest';
import { Engine } from '../../lib/engine/engine.ts';
import { Commons } from '../../lib/environment/commons.ts';
import { environmentLayout } from '../../lib/environment/layout.ts';
import { readJson } from '../../lib/formats/json/read.ts';
import { Machine } from '../../lib/ruby/machine/machine.ts';
import { PlaybackInterruption } from '../../lib/ruby/machine/playback.ts';
import { DiskFiles } from '../../lib/stores/local/disk-files.ts';
import { withFixedChance } from '../../lib/values/chance.ts';
import { RubyRandom } from '../../lib/values/random.ts';
import { folderWith } from '../support/cli.ts';

/** Each adds to `$seen`, so a job that Ruby missed, or took twice, shows in every later one. */
const FUNCTIONS = {
  note: 'def note(word) = ($seen ||= []).push(word).join("-")',
  around: 'def around(word) = (($seen ||= []) << "(#{word}"; inner = yield; ($seen << ")#{inner}").join("-"))',
  read: 'def read(name) = ($seen ||= []).push(File.read("#{__dir__}/#{name}")).join("-")',
  draw: 'def draw(_) = ($seen ||= []).push(rand(1000), Time.now.to_i, Random.urandom(2).bytes).join("-")',
  rescued: 'def rescued(_) = (yield rescue "rescued")',
  refused: 'def refused(_) = (system("true") rescue "hidden")',
  timed: 'def timed(_) = Process.clock_gettime(Process::CLOCK_MONOTONIC, :nanosecond).to_s',
};

function site() {
  const code = Object.entries(FUNCTIONS).map(([name, body]) => [
    `lib/puppet/functions/${name}.rb`,
    `Puppet::Functions.create_function(:${name}) do\n${name.match(/around|rescued/) ? `dispatch(:${name}) { param 'Any', :a; block_param }` : ''}\n${body}\nend`,
  ]);
  const root = folderWith({
    ...Object.fromEntries(code.map(([path, text]) => [`modules/m/${path}`, text])),
    'modules/m/lib/puppet/functions/a': 'file a',
  });
  const files = new DiskFiles();
  const [playing, plain] = [new Commons(), undefined].map(
    (commons) => new Engine({ ...environmentLayout(files, root), files, commons }),
  );
  const counts = { started: 0, interrupted: 0 };
  const compile = (engine, expression) => {
    const request = { node: 'n', facts: readJson('{}', 'facts'), manifest: `file { '/f': content => ${expression} }` };
    const { result, used } = withFixedChance({ now: 5000, seed: 's' }, () => engine.compile(request));
    return { content: result.files?.[0].content, diagnostics: result.diagnostics, used };
  };
  const played = (expression) => {
    const restore = vi.spyOn(Machine.prototype, 'restore');
    try {
      for (;;) {
        try {
          return compile(playing, expression);
        } catch (error) {
          if (!(error instanceof PlaybackInterruption)) throw error;
          counts.interrupted++;
        }
      }
    } finally {
      counts.started += restore.mock.calls.length;
      restore.mockRestore();
    }
  };
  return { counts, played, inRuby: (expression) => compile(plain, expression) };
}

test.each([
  "[note('a'), note('b')].join",
  "around('a') || { around('b') || { note('c') } }",
  "read('a')",
  "read('absent')",
  "draw('')",
  "rescued('') || { fail('x') }",
  "refused('')",
])('%s needs Ruby only the first time', (expression) => {
  const { counts, played, inRuby } = site();
  const expected = inRuby(expression);
  expect([played(expression), played(expression)]).toEqual([expected, expected]);
  expect(counts).toEqual({ started: 1, interrupted: 0 });
});

test('at the first new reply, Ruby catches up with the jobs that it missed', () => {
  const { counts, played } = site();
  played("[around('a') || { note('b') }, note('c')][1]");
  expect(played("[around('a') || { note('b') }, note('d')][1]").content).toBe('(a-b-)(a-b-d');
  expect(counts).toEqual({ started: 2, interrupted: 0 });
});

test('an inner job that is new for every node interrupts ever fewer requests', () => {
  const { counts, played } = site();
  for (let node = 0; node < 32; node++) {
    expect(played(`around('a') || { note('${node}') }`).content).toBe(`(a-${node}-)(a-${node}`);
  }
  expect(counts.interrupted).toBe(5);
});

test('when Ruby goes another way than recorded, the request starts afresh', () => {
  const { counts, played } = site();
  played("[timed(''), note('a')][1]");
  expect(played("[timed(''), note('b')][1]").content).toBe('b');
  expect(counts.interrupted).toBe(1);
});

test('random calls give the same answers as Ruby does', () => {
  const { counts, played, inRuby } = site();
  const random = new RubyRandom(1n);
  const pick = (...choices) => choices[random.below(choices.length)];
  const call = (depth) =>
    pick(
      () => `note('${pick('a', 'b')}')`,
      () => pick("read('a')", "draw('')", "'text'"),
      () => (depth < 2 ? `${pick('around', 'rescued')}('a') || { ${calls(depth + 1)} }` : "fail('deep')"),
    )();
  const calls = (depth) => `[${Array.from({ length: pick(1, 2) }, () => call(depth))}].join('|')`;
  for (let request = 0; request < 200; request++) {
    const expression = calls(0);
    expect(played(expression), expression).toEqual(inRuby(expression));
  }
  expect(counts.started).toBeLessThan(130);
  expect(counts.interrupted).toBeGreaterThan(0);
});
