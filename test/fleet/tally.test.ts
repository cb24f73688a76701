import { expect, test } from 'vitest';
import { Tally } from '../../lib/fleet/tally.ts';

const error = (message, line = 1) => [{ severity: 'error', code: 'fail', message, file: 't.epp', line, column: 1 }];
const LONG = `@@ f @@\n${'+é line\n'.repeat(200)}`;
const EVENTS = [
  (tally) => tally.changed('b', '@@ f @@\n-a\n-b\n+A\n+B\n'),
  (tally) => tally.changed('a', '@@ f @@\n-a\n+A\n-b\n+B\n'),
  (tally) => tally.changed('c', '@@ g @@\n-a\n+A\n-b\n+B\n'),
  (tally) => tally.changed('d', `${LONG}+d\n`),
  (tally) => tally.changed('e', `${LONG}+e\n`),
  (tally) => tally.unchanged('f'),
  (tally) => tally.failed('web2.example.com', error('web2.example.com (web2) has no role')),
  (tally) => tally.failed('web1.example.com', error('web1.example.com (web1) has no role')),
  (tally) => tally.failed('x', error('x (x) has no role', 2)),
  (tally) => tally.failed('y', error('Unsupported')),
];

function reportOf(events) {
  const tally = new Tally();
  for (const event of events) event(tally);
  return tally.report();
}

test('groups by changed lines, and by cause and place', () => {
  const { groups, failures, warnings: _, ...counts } = reportOf(EVENTS);
  expect(counts).toEqual({ nodes: 10, unchanged: 1, changed: 5, failed: 4, warned: 0 });
  expect(groups.map(({ nodes }) => nodes)).toEqual([['a', 'b'], ['c'], ['d'], ['e']]);
  expect(groups[3].diff).toBe(`${LONG}+e\n`);
  expect(failures.map(({ nodes }) => nodes)).toEqual([['web1.example.com', 'web2.example.com'], ['x'], ['y']]);
});

test('neither the order of the work nor its division shows in the report', () => {
  const whole = reportOf(EVENTS);
  expect(reportOf(EVENTS.toReversed())).toEqual(whole);
  for (let cut = 0; cut < EVENTS.length; cut++) {
    const parts = [EVENTS.slice(cut), EVENTS.slice(0, cut)].map((part) => JSON.parse(JSON.stringify(reportOf(part))));
    expect(reportOf(parts.map((part) => (tally) => tally.merge(part)))).toEqual(whole);
  }
});

test.each([
  ['is part of a word', (node) => `Bad facts on ${node}`],
  ['is a word of a message that all share', () => 'Expected a value for b'],
])('groups nodes whose one-letter name %s', (_, messageOf) => {
  const events = [...'abcd'].map((node) => (tally) => tally.failed(node, error(messageOf(node))));
  const whole = reportOf(events);
  expect(whole.failures).toMatchObject([{ nodes: [...'abcd'], diagnostics: error(messageOf('a')) }]);
  const parts = [events.slice(2), events.slice(0, 2)].map(reportOf);
  expect(reportOf(parts.map((part) => (tally) => tally.merge(part)))).toEqual(whole);
});

test('a node whose diagnostics differ by more than its name is a variant of its group', () => {
  const [one, two] = ['n1.example.com', 'n2.example.com'];
  const { failures } = reportOf([
    (tally) => tally.failed(two, error('No role for n2')),
    (tally) => tally.failed(one, error(`No role for ${one}`)),
  ]);
  const variants = [{ nodes: [two], diagnostics: error('No role for n2') }];
  expect(failures).toEqual([{ nodes: [one, two], diagnostics: error(`No role for ${one}`), variants }]);
});
