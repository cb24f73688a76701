import { expect, test } from 'vitest';
import { CORE_FUNCTIONS, STDLIB_FUNCTIONS } from '../../lib/builtins/index.ts';
import { createEpp } from '../../lib/index.ts';
import { Signature } from '../../lib/runtime/signature.ts';
import { Hash } from '../../lib/values/hash.ts';
import { Regexp } from '../../lib/values/regexp/regexp.ts';

const epp = createEpp();
const SECRET = /hunter2|73519/i;
// In values, because a diagnostic rightly shows the template's own line.
const values = "{s => Sensitive('%(hunter2'), n => Sensitive(73519), h => Sensitive({hunter2 => [hunter2]})}";
const SECRETS = ['$s', '$n', '$h', '[$s]', '{k => $s}', '{$s => 1}'];
const FILLERS = [
  ["'a'", 'a'],
  ['1', 1],
  ["['a']", ['a']],
  ["{'a' => 1}", Hash.of({ a: 1 })],
  ['true', true],
  ['/a/', Regexp.of('a')],
];

const leaks = (expressions) =>
  [...new Set(expressions)].flatMap((expression) => {
    const { diagnostics } = epp.render({ source: `<% $result = ${expression} %>`, values });
    const text = JSON.stringify(diagnostics);
    return SECRET.test(text) || diagnostics[0]?.code === 'internal' ? [`${expression}: ${text}`] : [];
  });

/** Calls with a secret at each position, and at the others something that the signature takes. */
function callsOf(name, overload) {
  const signature = new Signature(overload);
  const most = Math.min(signature.maximum, signature.parameters.length + 1);
  const fillers = Array.from({ length: most }, (_, at) => {
    const { type } = signature.parameterAt(at);
    return FILLERS.find(([, value]) => type.isInstance(value))?.[0] ?? 'Integer';
  });
  const parameters = ['$a', '$b', '$c'].slice(0, overload.block?.arity[0]);
  const lambdas = overload.block ? [` |${parameters}| { $s }`, ...(overload.block.optional ? [''] : [])] : [''];
  return fillers.flatMap((_, at) =>
    [Math.max(signature.minimum, at + 1), most].flatMap((count) =>
      SECRETS.flatMap((secret) => lambdas.map((end) => `${name}(${fillers.slice(0, count).with(at, secret)})${end}`)),
    ),
  );
}

test('the search finds a secret that was unwrapped', () => {
  expect(leaks(['fail($s.unwrap)', 'notice($n.unwrap)', 'fail($s)'])).toHaveLength(2);
});

test('no function shows a Sensitive argument', () => {
  const calls = [...CORE_FUNCTIONS, ...STDLIB_FUNCTIONS].flatMap(({ name, overloads }) =>
    overloads.flatMap((overload) => callsOf(name, overload)),
  );
  expect(calls.length).toBeGreaterThan(5000);
  expect(leaks(calls)).toEqual([]);
});

test('no operator shows a Sensitive operand', () => {
  const operators = '+ - * / % << >> < <= > >= == != =~ !~ in and or -> ~>'.split(' ');
  const others = [...FILLERS.map(([text]) => text), ...SECRETS, 'Integer', 'undef', '1.5'];
  const pairs = SECRETS.flatMap((secret) =>
    others.flatMap((other) => [
      [secret, other],
      [other, secret],
    ]),
  );
  const expressions = pairs.flatMap(([a, b]) => [
    ...operators.map((operator) => `(${a}) ${operator} (${b})`),
    `(${a})[${b}]`,
    `(${a})[0, ${b}]`,
    `(${a}) ? { (${b}) => 1 }`,
    `with(-(${a}), !(${b}))`,
    `with(*(${a})) |Integer $x| { [$y, $z] = ${b} }`,
    `with(${a}) |$x| { [$y, $z] = $x }`,
  ]);
  expect(leaks(expressions)).toEqual([]);
});

test('no conversion or type shows a Sensitive argument', () => {
  const types = `Array Binary Boolean Deferred Enum Error Float Hash Integer Numeric Optional Pattern Regexp SemVer
    SemVerRange Sensitive Sensitive[Boolean] String Struct Struct[{k=>Integer}] Timespan Timestamp Tuple Tuple[Integer]
    Type URI Variant Variant[Integer,Boolean] Array[Integer] Hash[Integer,Integer]`.split(/\s+/);
  const expressions = types.flatMap((type) =>
    SECRETS.flatMap((secret) => [
      ...[secret, `'1', ${secret}`, `${secret}, '%d'`, `1, 2, ${secret}`].map((args) => `new(${type}, ${args})`),
      `${type}[${secret}]`,
      `assert_type(${type}, ${secret})`,
      `with(${secret}) |${type} $x| { }`,
    ]),
  );
  expect(leaks(expressions)).toEqual([]);
});
