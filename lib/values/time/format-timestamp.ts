// Ruby's `Time#strftime`.

import { fail } from '../../syntax/diagnostic.ts';
import { budget } from '../budget.ts';
import { floorDivide, floorModulo } from '../division.ts';
import { CivilTime, MONTHS, SHORTHANDS, WEEKDAYS } from './calendar.ts';
import { SECOND } from './units.ts';
import { UTC, type Zone } from './zones.ts';

const DIRECTIVE = /%([-0^#_]*)(\d*)(:{1,3}(?=z)|E(?=[cCxXyY])|O(?=[deHkIlmMSuUVwWy]))?(.?)/gs;

interface Moment {
  readonly nanoseconds: bigint;
  readonly zone: Zone;
  readonly civil: CivilTime;
}

interface Style {
  readonly flags: string;
  /** 0 when none is given. */
  readonly width: number;
  /** What the last of the flags `0`, `_` and `-` asks for. */
  readonly padding: string | undefined;
}

type NumberDirective = readonly [read: (moment: Moment) => number | bigint, width: number, padding?: string];

const hourOfHalfDay = ({ civil }: Moment): number => civil.date.getUTCHours() % 12 || 12;
const halfOfDay = ({ civil }: Moment): string => (civil.date.getUTCHours() < 12 ? 'AM' : 'PM');
const shortMonth = ({ civil }: Moment): string => MONTHS[civil.date.getUTCMonth()].slice(0, 3);

const NUMBERS: Readonly<Record<string, NumberDirective | undefined>> = {
  C: [({ civil }) => floorDivide(civil.year, 100n), 2],
  d: [({ civil }) => civil.date.getUTCDate(), 2],
  e: [({ civil }) => civil.date.getUTCDate(), 2, ' '],
  G: [({ civil }) => civil.isoWeek.year, 4],
  g: [({ civil }) => floorModulo(civil.isoWeek.year, 100n), 2],
  H: [({ civil }) => civil.date.getUTCHours(), 2],
  I: [hourOfHalfDay, 2],
  j: [({ civil }) => civil.dayOfYear, 3],
  k: [({ civil }) => civil.date.getUTCHours(), 2, ' '],
  l: [hourOfHalfDay, 2, ' '],
  M: [({ civil }) => civil.date.getUTCMinutes(), 2],
  m: [({ civil }) => civil.date.getUTCMonth() + 1, 2],
  S: [({ civil }) => civil.date.getUTCSeconds(), 2],
  s: [({ nanoseconds }) => floorDivide(nanoseconds, SECOND), 1],
  U: [({ civil }) => civil.weekOfYear(0), 2],
  u: [({ civil }) => civil.date.getUTCDay() || 7, 1],
  V: [({ civil }) => civil.isoWeek.week, 2],
  W: [({ civil }) => civil.weekOfYear(1), 2],
  w: [({ civil }) => civil.date.getUTCDay(), 1],
  Y: [({ civil }) => civil.year, 4],
  y: [({ civil }) => floorModulo(civil.year, 100n), 2],
};

const WORDS: Readonly<Record<string, ((moment: Moment) => string) | undefined>> = {
  A: ({ civil }) => WEEKDAYS[civil.date.getUTCDay()],
  a: ({ civil }) => WEEKDAYS[civil.date.getUTCDay()].slice(0, 3),
  B: ({ civil }) => MONTHS[civil.date.getUTCMonth()],
  b: shortMonth,
  h: shortMonth,
  n: () => '\n',
  P: (moment) => halfOfDay(moment).toLowerCase(),
  p: halfOfDay,
  t: () => '\t',
  Z: ({ zone }) => zone.name,
  '%': () => '%',
};

export function formatTimestamp(nanoseconds: bigint, format: string, zone: Zone = UTC): string {
  return expand(format, { nanoseconds, zone, civil: new CivilTime(nanoseconds + BigInt(zone.offset) * SECOND) });
}

function expand(format: string, moment: Moment): string {
  let length = format.length;
  return format.replace(DIRECTIVE, (whole, flags: string, width: string, modifier = '', letter: string) => {
    if (letter === '') fail('bad-time-format', 'The time format ends inside a directive', "Write '%%' for a '%'.");
    budget.step();
    budget.reserveText(length + Number(width));
    const style = { flags, width: Number(width), padding: paddingOf(flags) };
    const text = letter === 'z' ? offsetText(moment.zone, modifier.length, style) : fieldText(letter, moment, style);
    length += text?.length ?? 0;
    return text ?? whole;
  });
}

function paddingOf(flags: string): string | undefined {
  const last = flags.replace(/[#^]/g, '').at(-1);
  if (last === '_') return ' ';
  return last === '0' ? last : undefined;
}

/** Undefined for a letter that is no directive. */
function fieldText(letter: string, moment: Moment, style: Style): string | undefined {
  const { flags, width, padding } = style;
  const number = NUMBERS[letter];
  if (number) return numberText(number, moment, style);
  if (letter === 'L' || letter === 'N') {
    const digits = width || (letter === 'L' ? 3 : 9);
    return `${floorModulo(moment.nanoseconds, SECOND)}`.padStart(9, '0').slice(0, digits).padEnd(digits, '0');
  }
  const shorthand = letter === 'v' ? '%e-%^b-%4Y' : SHORTHANDS[letter];
  if (shorthand) {
    const text = expand(shorthand, moment);
    return (flags.includes('^') ? text.toUpperCase() : text).padStart(width, padding);
  }
  const word = WORDS[letter]?.(moment);
  if (!word) return word;
  return inCase(word, flags).padStart(flags.includes('-') ? 0 : width, padding);
}

function inCase(word: string, flags: string): string {
  const upper = word.toUpperCase();
  if (flags.includes('#')) return word === upper ? word.toLowerCase() : upper;
  return flags.includes('^') ? upper : word;
}

function numberText([read, usualWidth, usualPadding = '0']: NumberDirective, moment: Moment, style: Style): string {
  const value = read(moment);
  if (style.flags.includes('-')) return `${value}`;
  // A year has four digits besides its sign.
  const width = style.width || (usualWidth === 4 && value < 0 ? 5 : usualWidth);
  return padSigned(value < 0 ? '-' : '', `${value < 0 ? -value : value}`, width, style.padding ?? usualPadding);
}

function padSigned(sign: string, digits: string, width: number, padding: string): string {
  return padding === '0' ? sign + digits.padStart(width - sign.length, '0') : (sign + digits).padStart(width);
}

function offsetText(zone: Zone, colons: number, { flags, width, padding = '0' }: Style): string {
  const size = Math.abs(zone.offset) / 60;
  const minutes = `${size % 60}`.padStart(2, '0');
  const afterHours = [minutes, `:${minutes}`, `:${minutes}:00`, size % 60 === 0 ? '' : `:${minutes}`][colons];
  // RFC 3339 writes -00:00 for a time in UTC whose local offset is not known.
  const sign = zone.offset < 0 || (zone === UTC && flags.includes('-')) ? '-' : '+';
  return padSigned(sign, Math.floor(size / 60) + afterHours, Math.max(width, afterHours.length + 3), padding);
}
