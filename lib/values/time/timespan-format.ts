// The formats of a Timespan, which serve for both writing and reading.

import { fail } from '../../syntax/diagnostic.ts';
import { budget } from '../budget.ts';
import { DAY, HOUR, MILLISECOND, MINUTE, SECOND } from './units.ts';

interface Unit {
  readonly size: bigint;
  /** The unit at which this one starts again from zero. */
  readonly within?: bigint;
  readonly digits: number;
}

const UNITS: Readonly<Record<string, Unit | undefined>> = {
  D: { size: DAY, digits: 1 },
  H: { size: HOUR, within: DAY, digits: 2 },
  M: { size: MINUTE, within: HOUR, digits: 2 },
  S: { size: SECOND, within: MINUTE, digits: 2 },
  L: { size: MILLISECOND, within: SECOND, digits: 3 },
  N: { size: 1n, within: SECOND, digits: 9 },
};

export interface Field {
  readonly unit: Unit;
  /** `0`, `_` or `-`. */
  readonly flag: string;
  readonly width: number | undefined;
  /** The first field of the largest unit holds all that is larger too. */
  isTotal: boolean;
}

export type Segment = string | Field;

const TOKEN = /%([-_0]?)(\d*)(.?)|[^%]+/gs;

export function isFraction({ unit }: Field): boolean {
  return unit.size < SECOND;
}

export function segmentsOf(format: string): Segment[] {
  let largest: Field | undefined;
  const segments = Array.from(format.matchAll(TOKEN), ([token, flag, width, letter]): Segment => {
    budget.step();
    if (letter === undefined) return token;
    if (letter === '%') return letter;
    const unit = UNITS[letter] ?? unknownDirective();
    const field = { unit, flag: flag || '0', width: width === '' ? undefined : Number(width), isTotal: false };
    if (!largest || unit.size > largest.unit.size) largest = field;
    return field;
  });
  if (largest) largest.isTotal = true;
  return segments;
}

function unknownDirective(): never {
  return fail(
    'bad-time-format',
    "The Timespan's format has an unknown directive",
    'Use %D, %H, %M, %S, %L, %N or %%, with at most one of the flags -, _ and 0, and a width.',
  );
}

export function formatTimespan(nanoseconds: bigint, format: string): string {
  const negative = nanoseconds < 0n;
  let text = negative ? '-' : '';
  for (const segment of segmentsOf(format)) {
    const piece = typeof segment === 'string' ? segment : fieldText(segment, negative ? -nanoseconds : nanoseconds);
    text = budget.text(text + piece);
  }
  return text;
}

function fieldText(field: Field, nanoseconds: bigint): string {
  const { unit, flag, isTotal } = field;
  const width = field.width ?? unit.digits;
  budget.reserveText(width);
  const size = unit.size === 1n && width < 9 ? 10n ** BigInt(9 - width) : unit.size;
  const digits = `${(isTotal || !unit.within ? nanoseconds : nanoseconds % unit.within) / size}`;
  if (!isFraction(field)) return flag === '-' ? digits : digits.padStart(width, flag === '0' ? '0' : ' ');
  // Puppet drops the zeros that a fraction starts with, so 1.05 seconds print as 1.5.
  const shown = isTotal || flag === '0' ? digits : digits.replace(/(?<=.)0+$/, '');
  return flag === '-' ? shown : shown.padEnd(width);
}
