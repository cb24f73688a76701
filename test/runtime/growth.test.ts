import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createEpp } from '../../lib/index.ts';

const epp = createEpp();
const SEEDED = { seed: 8, numRuns: 400 };

function outcome(source, values = {}, engine = epp) {
  const { output, diagnostics } = engine.render({ source, values });
  return output ?? diagnostics.map(({ message }) => message).join();
}

const OPERAND = fc.constantFrom(
  '$x',
  '$x',
  '$m',
  '$m.length',
  '$m[0]',
  '$m[0, 2]',
  '($x in $m)',
  '$start',
  "getvar('m')",
  '[1].map |$y| { $m }',
  '[1].map |$y| { next($m) }',
  '[1].reduce($m) |$m, $y| { $m }',
  '[1].reduce(0) |$n, $y| { $m }',
  '$m.then |$y| { $y }',
  'if $m =~ Hash { $m.keys }',
  'if $m =~ Hash { $m.values }',
  'if $x == 7 { break() }',
  'if $x == 6 { next($m) }',
  'undef',
  '/a/',
);
const TURNS = {
  '[0]': (a, b) => [`$m + [${a}]`, `$m << (${a})`, `$m + [${a}] << (${b})`, `concat($m, ${a})`, `$m.concat([${a}])`],
  '{0 => 0}': (a, b) => [
    `$m + {$x => ${a}}`,
    `$m + {0 => ${a}} + [[$x, ${b}]]`,
    `$m + {$x => 1} + {[$x] => ${a}}`,
    `merge($m, {$x => ${a}})`,
    `$m.merge({0 => ${a}})`,
  ],
};

function bodiesFor(start) {
  const turn = fc
    .tuple(OPERAND, OPERAND)
    .chain(([a, b]) => fc.constantFrom(...TURNS[start](a, b), '$m', `$kept = $m; ${TURNS[start]('$kept', b)[0]}`));
  return fc
    .tuple(turn, turn, turn)
    .map(([a, b, c]) => `case $x % 3 { 0: { ${a} } 1: { ${b} } default: { if $x > 3 { ${c} } else { $m } } }`);
}

// Through `call`, the lambda is an ordinary one, and every turn copies.
test.each(Object.keys(TURNS))('a reduce from %s gives what copying every turn gives, anchors included', (start) => {
  let rendered = 0;
  const items = fc.array(fc.nat(8), { minLength: 3, maxLength: 7 });
  const property = fc.property(bodiesFor(start), items, (body, xs) => {
    const source = (reduce) =>
      `<% $start = ${start}; $all = [1, 2].map |$round| { ${reduce} |$m, $x| { ${body} } } %>` +
      `<%= [$start, $all] %>${body.includes('/a/') ? '' : '<%= stdlib::to_yaml([$start, $all]) %>'}`;
    const expected = outcome(source("call('reduce', $xs, $start)"), { xs });
    if (expected.startsWith('[[') || expected.startsWith('[{')) rendered++;
    expect(outcome(source('$xs.reduce($start)'), { xs })).toBe(expected);
  });
  fc.assert(property, SEEDED);
  expect(rendered).toBeGreaterThan(SEEDED.numRuns / 2);
});

test('every memo that was kept stays as a plain model has it', () => {
  const property = fc.property(fc.array(fc.boolean(), { maxLength: 10 }), (keeps) => {
    const model = keeps.reduce((memo, keep) => memo.concat([keep ? memo : memo.length]), []);
    const source = '<%= stdlib::to_json($keeps.reduce([]) |$m, $keep| { $m << if $keep { $m } else { $m.size } }) %>';
    expect(outcome(source, { keeps })).toBe(JSON.stringify(model));
  });
  fc.assert(property, SEEDED);
});

test("a reduce's result does not change when the same reduce starts from it", () => {
  const source = '<%= [1, 2].reduce([[]]) |$all, $n| { $all << [$n, $n].reduce($all[-1]) |$m, $x| { $m << $x } } %>';
  expect(outcome(source)).toBe('[[], [1, 1], [1, 1, 2, 2]]');
});

const numbers = Array.from({ length: 5000 }, (_, index) => index);

test.each([
  '$xs.reduce([]) |$m, $x| { $m + [$x] }',
  '$xs.reduce([]) |Array $m, $x| { if $x in $m { next($m) } $m << $x }',
  '$xs.reduce([]) |$m, $x| { if member($m, $x) { $m } else { concat($m, $x) } }',
  '$xs.reduce({}) |$m, $x| { $m[$x] ? { undef => $m + {$x => $m.size}, default => $m } }',
  '$xs.reduce({}) |$m, $x| { merge($m, {$x => 1}) }',
  '$xs.filter |$x| { $x in $xs }',
  '$xs.map |$x| { {a => $x} } - $xs.map |$x| { {b => $x} }',
  '$xs.map |$x| { $text[$x] }',
])('%s takes steps in proportion to its size', (expression) => {
  const frugal = createEpp({ limits: { steps: 40 * numbers.length } });
  expect(outcome(`<%= (${expression}).length %>`, { xs: numbers, text: 'é😀'.repeat(2500) }, frugal)).toBe('5000');
});

test.each(['[]) |$m, $x| { $m << $x }', '{}) |$m, $x| { $m + {$x => 1} }', '[]) |$m, $x| { concat($m, $x) }'])(
  'reduce(%s keeps to the limit on size',
  (rest) => {
    const small = createEpp({ limits: { collectionSize: 10 } });
    expect(outcome(`<%= Integer[1, 10].reduce(${rest}.length %>`, {}, small)).toBe('10');
    expect(outcome(`<%= Integer[1, 11].reduce(${rest}.length %>`, {}, small)).toContain('collectionSize');
  },
);

test('a long list answers `in` and `member` the same before and after it is indexed', () => {
  const source = `<%= Integer[1, 30].map |$n| {
    ['ab' in $xs, 'é' in $xs, '1' in $xs, 1 in $xs, 1.0 in $xs, member($xs, 'ab'), member($xs, 'Ab')] }.unique %>`;
  const xs = [...numbers.slice(0, 100), 'Ab', 'É'];
  expect(outcome(source, { xs })).toBe('[[true, false, false, true, true, false, true]]');
});

test('`-` removes the same elements whether few or many are removed', () => {
  const source = (more) => `<%= [1, 2.0, [3], Timespan(4), 5, '5', 6] - ([1.0, 2, [3.0], 4, Timespan(5)] + ${more}) %>`;
  expect(outcome(source('[]'))).toBe('[5, 6]');
  expect(outcome(source('Array(Integer[100, 140])'))).toBe('[5, 6]');
});

test('one expression finds a key wherever each row has it', () => {
  const rows = [{ a: 1, b: 2 }, { b: 3, a: 4 }, {}, { c: 5 }, { b: 6 }];
  expect(outcome("<%= $rows.map |$row| { $row['b'] } %>", { rows })).toBe('[2, 3, , , 6]');
});
