import { floatToText } from '../syntax/float-text.ts';
import { budget } from './budget.ts';
import { RichValue } from './rich.ts';

/** A `number` while it is safe and a `bigint` only beyond that, so that `===` compares Integers. Never `-0`. */
export type Integer = number | bigint;
export type Numeric = Integer | Float;

export const MAX_INTEGER = 2n ** 63n - 1n;
export const MIN_INTEGER = -(2n ** 63n);

export class Float extends RichValue {
  readonly value: number;

  constructor(value: number) {
    super();
    this.value = value;
  }

  get typeName(): string {
    return 'Float';
  }

  toText(): string {
    return floatToText(this.value);
  }

  /** The two zeros are one key. */
  override identity(): string {
    return floatToText(this.value + 0);
  }
}

export function isInteger(value: unknown): value is Integer {
  return typeof value === 'number' || typeof value === 'bigint';
}

export function isNumeric(value: unknown): value is Numeric {
  return isInteger(value) || value instanceof Float;
}

/** The Integer for a whole number. It does not check the 64-bit range: Ruby's readers and functions don't. */
export function integer(whole: bigint | number): Integer {
  const near = Number(whole);
  return Number.isSafeInteger(near) ? near + 0 : BigInt(whole);
}

/** `BigInt(digits)`, which can't be interrupted and takes more than linear time, as printing its result does. */
export function readBigInt(digits: string): bigint {
  if (digits.length > budget.limits.integerDigits) budget.exceeded('integerDigits', 'An Integer has too many digits');
  return BigInt(digits);
}

export function toNumber(value: Numeric): number {
  return value instanceof Float ? value.value : Number(value);
}

/** Orders two numbers exactly. NaN when either is NaN. */
export function compareNumbers(left: Numeric, right: Numeric): number {
  const a = left instanceof Float ? left.value : left;
  const b = right instanceof Float ? right.value : right;
  if (a < b) return -1;
  if (a > b) return 1;
  return a >= b ? 0 : Number.NaN;
}
