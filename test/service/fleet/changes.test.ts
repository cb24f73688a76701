import fc from 'fast-check';
import { expect, test } from 'vitest';
import { describeChange } from '../../../lib/service/fleet/changes.ts';

const plain = (output) => ({ output, sensitive: false });
const secret = (output) => ({ output, sensitive: true });
const change = (before, after) => describeChange('f', plain(before), plain(after));

test.each([
  ['a\nb\nc\n', 'a\nB\nc\nd\n', '-b\n+B\n+d\n'],
  ['a\n', 'a \n', '-a\n+a \n'],
  ['a\n', 'a\r\n', '-a\n+a\r\n'],
  ['a\n', 'a', '-a\n+a\n\\ No newline at end of file\n'],
  ['a\nb\nc\n', 'b\nc\na\n', '-a\n+a\n'],
  ['', '\n', '+\n'],
])('%j to %j', (before, after, lines) => {
  expect(change(before, after)).toBe(`@@ f @@\n${lines}`);
});

test('equal outputs have no diff, and a new or removed file has one even when empty', () => {
  expect(change('a', 'a')).toBe('');
  expect(describeChange('f', secret('a'), secret('a'))).toBe('');
  expect(describeChange('f', undefined, plain(''))).toBe('@@ f @@\n\\ New file\n');
  expect(describeChange('f', plain('a\n'), undefined)).toBe('@@ f @@\n\\ File removed\n-a\n');
});

test('a secret on either side hides both', () => {
  for (const [before, after] of [
    [secret('hunter1'), plain('hunter2')],
    [plain('hunter1'), secret('hunter2')],
    [undefined, secret('hunter2')],
    [secret('hunter1'), undefined],
  ]) {
    expect(describeChange('f', before, after)).toMatch(/^@@ f @@\n\\ [\w ]+\. It is Sensitive[\w ,]+\n$/);
  }
});

test('the old lines, less those removed and with those added, are the new lines', () => {
  const lines = fc.array(fc.constantFrom('a', 'b', 'c', 'd', ''), { maxLength: 12 });
  const text = (each) => each.map((line) => `${line}\n`).join('');
  const property = fc.property(lines, lines, (before, after) => {
    const diff = change(text(before), text(after)).split('\n');
    const signed = (sign) => diff.filter((line) => line[0] === sign).map((line) => line.slice(1));
    expect([...before, ...signed('+')].sort()).toEqual([...after, ...signed('-')].sort());
    expect(diff.length > 1).toBe(text(before) !== text(after));
  });
  fc.assert(property, { seed: 6, numRuns: 500 });
});

test('a huge reordering is given as a rewrite', () => {
  const lines = Array.from({ length: 50_000 }, (_, index) => `${index}\n`);
  expect(change(lines.join(''), lines.toReversed().join('')).split('\n')).toHaveLength(100_002);
});
