import { expect, test } from 'vitest';
import { writeJson } from '../../lib/formats/json/write.ts';
import { fromPlain, toPlain } from '../../lib/formats/plain.ts';
import { Float } from '../../lib/values/numbers.ts';
import { diagnosticOf } from './support.ts';

test('tells Integers from Floats', () => {
  const numbers = [-0, 2n, 2 ** 60, 2.5, 1e30, new Float(2)];
  expect(fromPlain(numbers)).toEqual([0, 2, 2n ** 60n, new Float(2.5), new Float(1e30), new Float(2)]);
});

test('treats undefined as JSON does', () => {
  expect(writeJson(fromPlain({ a: undefined, b: [undefined] }))).toBe('{"b":[null]}');
});

test('data survives, with __proto__ and shared parts', () => {
  const shared = [1.5];
  const data = { ['__proto__']: { a: shared }, b: new Map([[1, shared]]) };
  expect(toPlain(fromPlain(data))).toEqual(data);
});

const cycle: unknown[] = [];
cycle.push(cycle);

test.each([
  [{ a: [() => 1] }, "at 'a.0' is a function"],
  [{ when: new Date(0) }, "at 'when' is an instance of Date"],
  [{ cycle }, "at 'cycle.0' contains itself"],
])('says where data has no Puppet form: %#', (data, words) => {
  expect(diagnosticOf(() => fromPlain(data)).message).toContain(words);
});

test('keys of a Map that become equal are one key', () => {
  const data = new Map<unknown, string>([
    [1, 'a'],
    ['b', 'b'],
    [1n, 'c'],
  ]);
  expect(toPlain(fromPlain(data))).toEqual(
    new Map<unknown, string>([
      [1, 'c'],
      ['b', 'b'],
    ]),
  );
});
