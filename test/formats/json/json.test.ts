import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readJson } from '../../../lib/formats/json/read.ts';
import { PRETTY, writeJson } from '../../../lib/formats/json/write.ts';
import { writeJsonBytes } from '../../../lib/formats/json/write-bytes.ts';
import { budget, DEFAULT_LIMITS } from '../../../lib/values/budget.ts';
import { Float } from '../../../lib/values/numbers.ts';
import { Sensitive } from '../../../lib/values/sensitive.ts';
import { diagnosticOf, SEEDED, scalars, shapeOf, strings, valuesWithKeys } from '../support.ts';

test.each([
  ['[2, 2.0, 1e3, -0, -0.0]', '[2,2.0,1000.0,0,-0.0]'],
  ['[9007199254740993, -18446744073709551616]', '[9007199254740993,-18446744073709551616]'],
  ['{"b": 1, "10": 2, "__proto__": 3}', '{"b":1,"10":2,"__proto__":3}'],
  ['{"a": 1, "b": 2, "\\u0061": 3}', '{"a":3,"b":2}'],
  ['{"Aa": 1, "BB": 2}', '{"Aa":1,"BB":2}'],
  ['"\\ud83d\\ude00\\/\\q"', '"😀/q"'],
  ['// note\r\n[1, /* two */ 2]', '[1,2]'],
])('reads %s', (text, written) => {
  expect(writeJson(readJson(text, 'a.json'))).toBe(written);
});

test.each(['', '[1,]', '{"a":1,}', '{a:1}', '01', '2.', '-', '1 2', '"a', '"\t"', '"\\ud800"', '"\\', 'NaN', '/* a'])(
  'refuses %j',
  (text) => {
    expect(diagnosticOf(() => readJson(text, 'a.json')).code).toBe('invalid-json');
  },
);

test('places an error without quoting the file', () => {
  const diagnostic = diagnosticOf(() => readJson('{\n  "password": hunter2\n}', 'a.json'));
  expect(diagnostic).toMatchObject({ file: 'a.json', line: 2, column: 15 });
  expect(JSON.stringify(diagnostic)).not.toContain('hunter2');
});

test('limits nesting', () => {
  const nested = (depth: number) => '['.repeat(depth) + ']'.repeat(depth);
  expect(writeJson(readJson(nested(100), 'a.json'))).toBe(nested(100));
  expect(diagnosticOf(() => readJson(nested(101), 'a.json')).code).toBe('limit');
});

test('writes neither a secret nor an infinite Float', () => {
  expect(writeJson([new Sensitive('hunter2')])).toBe('["Sensitive [value redacted]"]');
  expect(diagnosticOf(() => writeJson(new Float(1 / 0))).code).toBe('not-serializable');
});

test('values survive being written and read', () => {
  const survives = fc.property(valuesWithKeys(strings), fc.constantFrom(undefined, PRETTY), (value, style) => {
    expect(shapeOf(readJson(writeJson(value, style), 'a.json'))).toEqual(shapeOf(value));
  });
  fc.assert(survives, SEEDED);
});

test('writes the same as bytes', () => {
  const isSame = (value) => {
    expect(writeJsonBytes(value).toString()).toBe(writeJson(value));
  };
  fc.assert(fc.property(valuesWithKeys(scalars), isSame), SEEDED);
  const ends = ['', '"', '\\', '\n', '\x7f', 'é', '😀', '\ud800'];
  isSame([new Sensitive('hunter2'), ...ends.flatMap((end) => [end, 'a'.repeat(400_000) + end])]);
});

test('holds bytes to the limit on characters', () => {
  const write = (count) =>
    budget.run({ ...DEFAULT_LIMITS, stringLength: 20 }, () => writeJsonBytes(['€'.repeat(count)]));
  expect(write(16).length).toBe(52);
  expect(diagnosticOf(() => write(18)).code).toBe('limit');
});
