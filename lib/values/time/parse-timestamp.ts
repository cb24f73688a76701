// Ruby's `strptime`, and the part of its result that Puppet uses.

import { fail } from '../../syntax/diagnostic.ts';
import { budget } from '../budget.ts';
import { MONTHS, SHORTHANDS, startOfDay, WEEKDAYS } from './calendar.ts';
import { SECOND } from './units.ts';
import { leadingZone, zoneOffset } from './zones.ts';

const PLAIN_FORMATS = ['%FT%T.%N', '%FT%T', '%F %T.%N', '%F %T', '%F'];
const DEFAULT_FORMATS = [...PLAIN_FORMATS.map((format) => `${format} %Z`), ...PLAIN_FORMATS];

const TOKEN = /%(?::{1,3}(?=z)|E(?=[cCxXyY])|O(?=[deHImMSuUVwWy]))?(.)|./gs;
const STARTS_WITH_NUMBER = /^(?:\d|%[EO]?[CDdeFGgHIjkLlMmNQRrSsTUuVvWwXxYy])/;
const BLANKS = /^[\t-\r ]*/;
const BLANK_OR_TWO_DIGITS = /^(?: \d|\d\d?)/;
const TWO_DIGITS = /^\d\d?/;
/** More than any year has. */
const MOST_DIGITS = 300;

interface Fields {
  year?: bigint;
  century?: bigint;
  month?: number;
  day?: number;
  hour?: number;
  hoursBeforeHalf?: number;
  minute?: number;
  second?: number;
  nanosecond?: bigint;
  zone?: string;
}

type SmallField = 'month' | 'day' | 'hour' | 'minute' | 'second';

/** Those without a field are checked and then ignored, as in Puppet. */
const SMALL_NUMBERS: Readonly<Record<string, readonly [RegExp, min: number, max: number, SmallField?] | undefined>> = {
  d: [BLANK_OR_TWO_DIGITS, 1, 31, 'day'],
  e: [BLANK_OR_TWO_DIGITS, 1, 31, 'day'],
  H: [BLANK_OR_TWO_DIGITS, 0, 24, 'hour'],
  I: [BLANK_OR_TWO_DIGITS, 1, 12, 'hour'],
  j: [/^\d{1,3}/, 1, 366],
  k: [BLANK_OR_TWO_DIGITS, 0, 24, 'hour'],
  l: [BLANK_OR_TWO_DIGITS, 1, 12, 'hour'],
  M: [TWO_DIGITS, 0, 59, 'minute'],
  m: [TWO_DIGITS, 1, 12, 'month'],
  S: [TWO_DIGITS, 0, 60, 'second'],
  U: [BLANK_OR_TWO_DIGITS, 0, 53],
  u: [/^\d/, 1, 7],
  V: [TWO_DIGITS, 1, 53],
  W: [BLANK_OR_TWO_DIGITS, 0, 53],
  w: [/^\d/, 0, 6],
};

class Reader {
  readonly fields: Fields = {};
  rest: string;

  constructor(text: string) {
    this.rest = text;
  }

  read(format: string): boolean {
    for (const { 0: token, 1: letter, index } of format.matchAll(TOKEN)) {
      budget.step();
      const following = format.slice(index + token.length);
      if (!(letter ? this.#directive(letter, STARTS_WITH_NUMBER.test(following)) : this.#literal(token))) return false;
    }
    return true;
  }

  #take(pattern: RegExp): string | undefined {
    const taken = pattern.exec(this.rest)?.[0];
    if (taken) this.rest = this.rest.slice(taken.length);
    return taken;
  }

  #literal(text: string): boolean {
    if (/^[\t-\r ]$/.test(text)) return this.#take(BLANKS) !== undefined;
    if (!this.rest.startsWith(text)) return false;
    this.rest = this.rest.slice(text.length);
    return true;
  }

  /** The position of the name that comes next, in full or by its first three letters, or -1. */
  #name(names: readonly string[]): number {
    const next = this.rest.slice(0, 9).toLowerCase();
    const index = names.findIndex((name) => next.startsWith(name.slice(0, 3).toLowerCase()));
    if (index >= 0) this.rest = this.rest.slice(next.startsWith(names[index].toLowerCase()) ? names[index].length : 3);
    return index;
  }

  /** A number of any length, unless another follows it directly. */
  #longNumber(beforeNumber: boolean, usualDigits: number, sign = ''): string | undefined {
    return this.#take(new RegExp(`^${sign}\\d{1,${beforeNumber ? usualDigits : MOST_DIGITS}}`));
  }

  #directive(letter: string, beforeNumber: boolean): boolean {
    const { fields } = this;
    const shorthand = letter === '+' ? '%a %b %e %H:%M:%S %Z %Y' : SHORTHANDS[letter];
    if (shorthand) return this.read(shorthand);
    const small = SMALL_NUMBERS[letter];
    if (small) {
      const [pattern, min, max, field] = small;
      const value = Number(this.#take(pattern));
      if (field) fields[field] = value;
      return value >= min && value <= max;
    }
    switch (letter) {
      case 'A':
      case 'a':
        return this.#name(WEEKDAYS) >= 0;
      case 'B':
      case 'b':
      case 'h':
        fields.month = this.#name(MONTHS) + 1;
        return fields.month > 0;
      case 'C':
      case 'g':
      case 'Y':
      case 'y':
        return this.#yearPart(letter, beforeNumber);
      case 'G':
        return this.#longNumber(beforeNumber, 4) !== undefined;
      case 'L':
      case 'N':
        return this.#fraction(this.#longNumber(beforeNumber, letter === 'L' ? 3 : 9, '\\+?'));
      case 'P':
      case 'p':
        fields.hoursBeforeHalf = /^p/i.test(this.rest) ? 12 : 0;
        return this.#take(/^[ap](?:m|\.m\.)/i) !== undefined;
      case 'Q':
      case 's':
        return this.#take(/^-?\d+/) !== undefined;
      case 'Z':
      case 'z':
        fields.zone = leadingZone(this.rest);
        this.rest = this.rest.slice(fields.zone?.length);
        return fields.zone !== undefined;
      case 'n':
      case 't':
        return this.#literal(' ');
      default:
        return this.#literal(letter === '%' ? letter : `%${letter}`);
    }
  }

  #yearPart(letter: string, beforeNumber: boolean): boolean {
    const isShort = letter === 'y' || letter === 'g';
    const digits =
      letter === 'Y' ? this.#longNumber(beforeNumber, 4, '[-+]?') : this.#longNumber(beforeNumber || isShort, 2);
    if (digits === undefined) return false;
    const value = BigInt(digits);
    if (letter === 'Y' || letter === 'y') this.fields.year = value;
    if (letter === 'C') this.fields.century = value;
    if (isShort) this.fields.century ??= value >= 69n ? 19n : 20n;
    return true;
  }

  #fraction(digits: string | undefined): boolean {
    if (digits === undefined) return false;
    this.fields.nanosecond = BigInt(digits.replace('+', '').slice(0, 9).padEnd(9, '0'));
    return true;
  }
}

/** Nanoseconds since 1970, by the first format that fits. `zone` is for a text that names none. */
export function parseTimestamp(text: string, formats: string | readonly string[] | undefined, zone?: string): bigint {
  for (const format of typeof formats === 'string' ? [formats] : (formats ?? DEFAULT_FORMATS)) {
    const reader = new Reader(text);
    if (!reader.read(format) || reader.rest !== '') continue;
    if (zone === undefined || reader.fields.zone === undefined) return momentOf(reader.fields, zone);
    if (typeof formats === 'string') {
      fail('bad-conversion', 'The time zone is given twice: in the String and as an argument', 'Leave one out.');
    }
  }
  const hint = formats ? undefined : "Write it like '2024-05-17' or '2024-05-17T09:30:00 UTC', or give a format.";
  return fail('bad-conversion', 'Cannot convert this String to a Timestamp: it fits no format', hint);
}

function momentOf(fields: Fields, givenZone: string | undefined): bigint {
  const { year, century = 0n, month = 1, day = 1, minute = 0, second = 0, nanosecond = 0n, zone = givenZone } = fields;
  if (year === undefined) {
    fail('bad-conversion', "A Timestamp's format must read a year", 'For seconds since 1970, pass an Integer.');
  }
  let hour = fields.hour ?? 0;
  if (fields.hour !== undefined && fields.hoursBeforeHalf !== undefined) hour = (hour % 12) + fields.hoursBeforeHalf;
  if (hour === 24 && minute + second > 0) fail('bad-conversion', 'A time of day cannot be later than 24:00:00');
  const seconds = hour * 3600 + minute * 60 + second - (zone === undefined ? 0 : zoneOffset(zone));
  return startOfDay(century * 100n + year, month, day) + BigInt(seconds) * SECOND + nanosecond;
}
