import { fail } from '../../syntax/diagnostic.ts';
import { currentTime } from './clock.ts';
import { MILLISECOND } from './units.ts';
import { offsetOfName } from './zone-names.ts';

/** A fixed distance from UTC. Puppet knows no regions, and so no daylight saving rules. */
export interface Zone {
  /** Seconds east of UTC. */
  readonly offset: number;
  /** What `%Z` prints. */
  readonly name: string;
}

export const UTC: Zone = { offset: 0, name: 'UTC' };

const ZONE_TEXT =
  /^(?:(?:gmt|utc?)?[-+]\d+(?:[,.:]\d+(?::\d+)?)?|[a-z.\s]+(?:standard|daylight)\s+time\b|[a-z]+(?:\sdst)?\b)/i;
const OFFSET = /^(?:gmt|utc)?([-+])(\d+)(?:[,.](\d+)|:(\d+)(?::(\d+))?)?$/;
const NAME = /^(.*?)(?: standard time|( daylight time| dst))?$/;
/** Longer than any zone, and short enough to keep matching cheap. */
const LONGEST_ZONE = 100;
const SECONDS_A_DAY = 86_400;

/** The start of a text, if it has the shape of a zone. */
export function leadingZone(text: string): string | undefined {
  return ZONE_TEXT.exec(text.slice(0, LONGEST_ZONE))?.[0];
}

/** Seconds east of UTC. Like Puppet, it ignores whatever follows the zone. */
export function zoneOffset(text: string): number {
  if (text.toLowerCase() === 'current') return -60 * new Date(Number(currentTime() / MILLISECOND)).getTimezoneOffset();
  const zone = (leadingZone(text) ?? '').toLowerCase().replace(/\s+/g, ' ').trim();
  return numericOffset(zone) ?? namedOffset(zone) ?? unknownZone();
}

/** The zone to show a time in: a whole number of minutes, less than a day, from UTC. */
export function displayZone(text: string): Zone {
  if (text === '' || text === '-00:00') return UTC;
  const offset = Math.floor(zoneOffset(text) / 60) * 60;
  if (Math.abs(offset) >= SECONDS_A_DAY || /^[-+]\d\d:[6-9]\d$/.test(text)) {
    fail('bad-time-zone', 'A time zone must lie between -23:59 and +23:59');
  }
  return { offset, name: '' };
}

function numericOffset(zone: string): number | undefined {
  const match = OFFSET.exec(zone);
  if (!match) return undefined;
  const [, sign, digits, fraction, minutes, seconds = '0'] = match;
  let parts = [digits, minutes, seconds];
  if (fraction !== undefined) parts = [`${digits}.${fraction}`];
  else if (minutes === undefined) parts = (digits.length % 2 ? `0${digits}` : digits).slice(0, 6).match(/../g) ?? [];
  const size = Math.round(parts.reduce((sum, part, index) => sum + Number(part) * 60 ** (2 - index), 0));
  return sign === '-' ? 0 - size : size;
}

function namedOffset(zone: string): number | undefined {
  const [, name = '', daylight] = NAME.exec(zone) ?? [];
  const offset = offsetOfName(name);
  return offset !== undefined && daylight ? offset + 3600 : offset;
}

function unknownZone(): never {
  return fail(
    'bad-time-zone',
    'This time zone is not known',
    "Give an offset like '+01:00', an abbreviation like 'CET', or 'current'. Puppet has no names like 'Europe/Oslo'.",
  );
}
