import { Cron } from 'croner';
import type { Schedule } from './job.ts';

const MINUTE_MS = 60_000;

/**
 * Without a function to call, it sets no timer. As in Vixie cron, a schedule with no `*` in its minute and hour fires
 * once for each of its times when the clocks change.
 */
function cronOf({ cron, timezone }: Schedule): Cron {
  return new Cron(cron, { timezone, mode: '5-part', fixedTimeRule: 'no-wildcard' });
}

/** The latest firing at or before `time`. Both are in milliseconds since 1970. */
export function latestDue(schedule: Schedule, time: number): number | undefined {
  // The search leaves out the moment that it starts from.
  const from = Math.floor(time / MINUTE_MS) * MINUTE_MS + MINUTE_MS / 2;
  return cronOf(schedule).previousRuns(1, new Date(from))[0]?.getTime();
}

/** Why this is no cron expression, if it isn't one. */
export function cronProblem(cron: string): string | undefined {
  const count = cron.match(/\S+/g)?.length ?? 0;
  if (count !== 5) return `it has ${count}`;
  // The library takes text with a colon for a date.
  if (cron.includes(':')) return "it has a ':'";
  try {
    return cronOf({ cron, timezone: 'UTC' }).nextRun() ? undefined : 'no date matches it';
  } catch (error) {
    return (error as Error).message.replace(/^CronPattern: /, '');
  }
}

export function isTimeZone(name: string): boolean {
  try {
    new Intl.DateTimeFormat('en', { timeZone: name });
    // Only some versions of Node take an offset such as +01:00.
    return /^[a-z]/i.test(name);
  } catch {
    return false;
  }
}
