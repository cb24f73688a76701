import { expect, test } from 'vitest';
import { latestDue } from '../../../lib/service/jobs/schedule.ts';

const MINUTE = 60_000;
const SPRING = '2026-03-28T23:00Z';
const AUTUMN = '2026-10-24T23:00Z';

/** What a tick each minute sees for four hours, in UTC. Berlin's clocks change at 01:00. */
function firings(cron, from) {
  const ticks = Array.from({ length: 240 }, (_, minute) => Date.parse(from) + minute * MINUTE);
  const due = new Set(ticks.map((time) => latestDue({ cron, timezone: 'Europe/Berlin' }, time)));
  return [...due].filter((time) => time >= ticks[0]).map((time) => new Date(time).toISOString().slice(11, 16));
}

test.each([
  ['a skipped time fires at the change', '30 2 * * *', SPRING, ['01:00']],
  ['a repeated time fires once', '30 2 * * *', AUTUMN, ['00:30']],
  ['so does each of a list', '0,30 2,3 * * *', AUTUMN, ['00:00', '00:30', '02:00', '02:30']],
  ['an hourly job keeps its pace in spring', '30 * * * *', SPRING, ['23:30', '00:30', '01:30', '02:30']],
  ['and in autumn', '30 * * * *', AUTUMN, ['23:30', '00:30', '01:30', '02:30']],
])('%s', (_, cron, from, expected) => {
  expect(firings(cron, from)).toEqual(expected);
});

test.each([
  ['0 3 * * *', '2026-06-02T02:59:59.999Z', '2026-06-01T03:00Z'],
  ['0 3 * * *', '2026-06-02T03:00:00.000Z', '2026-06-02T03:00Z'],
  ['* * * * *', '2026-06-02T03:00:59.999Z', '2026-06-02T03:00Z'],
  ['0 0 29 2 *', '2026-06-02T00:00Z', '2024-02-29T00:00Z'],
  ['0 0 1 * MON', '2026-06-10T00:00Z', '2026-06-08T00:00Z'],
])('%s at %s was last due at %s', (cron, time, due) => {
  expect(latestDue({ cron, timezone: 'UTC' }, Date.parse(time))).toBe(Date.parse(due));
});
