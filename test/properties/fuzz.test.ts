import { expect, test } from 'vitest';
import { Dice } from '../../scripts/fuzz/dice.ts';
import { shrink } from '../../scripts/fuzz/shrink.ts';
import { Finding, inspect } from '../../scripts/fuzz/target.ts';
import { TARGETS } from '../../scripts/fuzz/targets/index.ts';

test.each(Object.keys(TARGETS))('a short run of the %s fuzzer finds nothing, and meets both verdicts', (name) => {
  const { inputs, check } = TARGETS[name];
  const verdicts = Array.from({ length: 400 }, inputs(new Dice(1))).map(check);
  expect(new Set(verdicts)).toEqual(new Set([true, false]));
});

test.each([
  { severity: 'error', code: 'internal', message: 'a bug', line: 1, column: 1 },
  { severity: 'error', code: 'syntax', message: 'no place' },
])('a diagnostic with $message is a finding', (diagnostic) => {
  expect(() => inspect([diagnostic])).toThrow(Finding);
});

test('shrinking keeps only what the failure needs', async () => {
  const fails = async (text) => /\(.*\]/.test(text);
  expect(await shrink('some (long text] with a fault in it', fails, Number.POSITIVE_INFINITY)).toBe('(]');
});
