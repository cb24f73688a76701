import { DEFAULT } from '../values/rich.ts';
import type { Value } from '../values/value.ts';

export type Bound = number | bigint;

/** Inclusive bounds. An open end is an infinity. */
export class Range<Of extends Bound = Bound> {
  readonly min: Of;
  readonly max: Of;

  constructor(min: Of, max: Of) {
    this.min = min;
    this.max = max;
  }

  has(point: Bound): boolean {
    return point >= this.min && point <= this.max;
  }

  covers(other: Range): boolean {
    return other.min >= this.min && other.max <= this.max;
  }

  span(other: Range<Of>): Range<Of> {
    const lowest = other.min < this.min ? other : this;
    const highest = other.max > this.max ? other : this;
    return new Range(lowest.min, highest.max);
  }

  parameters(asValue: (bound: Of) => Value = (bound) => bound): Value[] {
    const from = this.min === -Infinity ? DEFAULT : asValue(this.min);
    if (this.max !== Infinity) return [from, asValue(this.max)];
    return from === DEFAULT ? [] : [from];
  }
}

export type Size = Range<number>;

export const UNBOUNDED: Range<number> = new Range(-Infinity, Infinity);
export const ANY_SIZE: Size = new Range(0, Infinity);

export function exactly(count: number): Size {
  return new Range(count, count);
}

/** A size that was never given is left out; one written as `0` is not. */
export function sizeParameters(size: Size): Value[] {
  return size === ANY_SIZE ? [] : size.parameters();
}
