// The Gregorian calendar repeats every 400 years, so `Date` can serve for years far outside its own range.

import { floorDivide, floorModulo } from '../division.ts';
import { DAY, MILLISECOND } from './units.ts';

const CYCLE_YEARS = 400n;
const CYCLE = 146_097n * DAY;
const DAY_MILLISECONDS = 86_400_000;

export const WEEKDAYS: readonly string[] = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');
export const MONTHS: readonly string[] =
  'January February March April May June July August September October November December'.split(' ');

/** The directives that stand for several others, in reading and in writing. */
export const SHORTHANDS: Readonly<Record<string, string | undefined>> = {
  c: '%a %b %e %H:%M:%S %Y',
  D: '%m/%d/%y',
  F: '%Y-%m-%d',
  R: '%H:%M',
  r: '%I:%M:%S %p',
  T: '%H:%M:%S',
  v: '%e-%b-%Y',
  X: '%H:%M:%S',
  x: '%m/%d/%y',
};

/** What a calendar and a clock show at one moment. */
export class CivilTime {
  /** The same day and time, in a year that `Date` can hold. */
  readonly date: Date;
  readonly #yearsAway: bigint;

  constructor(nanoseconds: bigint) {
    this.date = new Date(Number(floorModulo(nanoseconds, CYCLE) / MILLISECOND));
    this.#yearsAway = floorDivide(nanoseconds, CYCLE) * CYCLE_YEARS;
  }

  get year(): bigint {
    return BigInt(this.date.getUTCFullYear()) + this.#yearsAway;
  }

  /** From 1. */
  get dayOfYear(): number {
    return daysIntoYear(this.date) + 1;
  }

  /** The days before the year's first `firstWeekday` (0 is Sunday) are week 0. */
  weekOfYear(firstWeekday: number): number {
    return Math.floor((daysIntoYear(this.date) + 7 - this.#daysSince(firstWeekday)) / 7);
  }

  /** An ISO 8601 week belongs to the year of its Thursday. */
  get isoWeek(): { readonly year: bigint; readonly week: number } {
    const thursday = new Date(this.date.getTime() + (3 - this.#daysSince(1)) * DAY_MILLISECONDS);
    return {
      year: BigInt(thursday.getUTCFullYear()) + this.#yearsAway,
      week: Math.floor(daysIntoYear(thursday) / 7) + 1,
    };
  }

  #daysSince(weekday: number): number {
    return (this.date.getUTCDay() + 7 - weekday) % 7;
  }
}

function daysIntoYear(date: Date): number {
  return Math.floor((date.getTime() - Date.UTC(date.getUTCFullYear(), 0)) / DAY_MILLISECONDS);
}

/** Nanoseconds since 1970. Months and days count from 1, and a day past the month's end runs into the next. */
export function startOfDay(year: bigint, month: number, day: number): bigint {
  const nearYear = 2000n + floorModulo(year, CYCLE_YEARS);
  return BigInt(Date.UTC(Number(nearYear), month - 1, day)) * MILLISECOND + ((year - nearYear) / CYCLE_YEARS) * CYCLE;
}
