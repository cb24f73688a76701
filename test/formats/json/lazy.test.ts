import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readJson, readJsonLazily } from '../../../lib/formats/json/read.ts';
import { writeJson } from '../../../lib/formats/json/write.ts';
import { LazyHash } from '../../../lib/values/lazy-hash.ts';
import { SEEDED, shapeOf } from '../support.ts';

const lazily = (text) => readJsonLazily(text, 'a.json', Buffer.from(text));

/** A fault must show while reading, not when a value is first used. */
function outcome(read) {
  let value: ReturnType<typeof readJson>;
  try {
    value = read();
  } catch (error) {
    return error.toDiagnostic();
  }
  return shapeOf(value);
}

function expectAgreement(text) {
  expect(outcome(() => lazily(text))).toEqual(outcome(() => readJson(text, 'a.json')));
}

test('puts collections off, and builds each once', () => {
  const facts = lazily('{"os": {"release": {"major": "12"}}, "n": 2.0}');
  expect(facts).toBeInstanceOf(LazyHash);
  expect(facts.get('os')).toBe(facts.get('os'));
  expect(writeJson(facts)).toBe('{"os":{"release":{"major":"12"}},"n":2.0}');
});

test.each([
  '{"a": [1], "b": 2, "a": {"c": [3]}}',
  '{"a": [1, /* two */ 2]}',
  '{"a": ["\\ud83d\\ude00", "\\q"]}',
  '{"a": ["\\ud800"]}',
  '{"mode": 0644}',
  '{"a": ["é"], "b": [1]}',
  `{"a": ${'['.repeat(5000)}${']'.repeat(5000)}}`,
])('agrees with the eager reader on case %#', expectAgreement);

test('agrees with the eager reader on damaged documents', () => {
  const damage = fc.constantFrom('', ...'"\\,:[]{}0-.e+ \n\tux', 'true', 'nul');
  const property = fc.property(
    fc.json({ stringUnit: 'binary-ascii' }),
    fc.nat(),
    fc.nat(2),
    damage,
    (json, n, cut, put) => {
      const text = `{"a": [${json}, -0.5e+3, "\\n"], "b": {"c": [${json}]}}`;
      const at = n % text.length;
      expectAgreement(text.slice(0, at) + put + text.slice(at + cut));
    },
  );
  fc.assert(property, { ...SEEDED, numRuns: 5000 });
});

test.each([
  ['{"a": 1, "b": {"a": 2}, "a": 3}', '{"a":3,"b":{"a":2}}'],
  ['{"b": {"a": 2}, "a": 1, "a": 3}', '{"b":{"a":2},"a":3}'],
])('both readers find the repeated key in %s', (text, expected) => {
  expect([writeJson(lazily(text)), writeJson(readJson(text, 'a.json'))]).toEqual([expected, expected]);
});
