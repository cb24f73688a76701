import { fail } from '../syntax/diagnostic.ts';
import { Float } from '../values/numbers.ts';
import { DEFAULT } from '../values/rich.ts';
import { makeTimespan, makeTimestamp } from '../values/time/construct.ts';
import { formatTimespan } from '../values/time/timespan-format.ts';
import { Timespan, Timestamp, type TimeValue } from '../values/time/values.ts';
import type { List, Value } from '../values/value.ts';
import { Range } from './range.ts';
import { PuppetType } from './type.ts';

interface Kind {
  readonly name: string;
  readonly values: new (nanoseconds: bigint) => TimeValue;
  readonly make: (args: List) => TimeValue;
}

interface Bound {
  readonly nanoseconds: bigint;
  readonly text: string;
}

/** `Timestamp[from, to]` or `Timespan[from, to]`. */
class TimeType extends PuppetType {
  readonly name: string;
  readonly #kind: Kind;
  /** In nanoseconds. */
  readonly #range: Range;
  readonly #from: Bound | undefined;
  readonly #to: Bound | undefined;

  constructor(kind: Kind, from?: Bound, to?: Bound) {
    super();
    this.name = kind.name;
    this.#kind = kind;
    this.#from = from;
    this.#to = to;
    this.#range = new Range(from?.nanoseconds ?? -Infinity, to?.nanoseconds ?? Infinity);
  }

  isInstance(value: Value): boolean {
    return value instanceof this.#kind.values && this.#range.has(value.nanoseconds);
  }

  covers(other: PuppetType): boolean {
    return other instanceof TimeType && other.#kind === this.#kind && this.#range.covers(other.#range);
  }

  override withParameters(parameters: List): PuppetType {
    if (parameters.length < 1 || parameters.length > 2) {
      fail('bad-type-parameter', `${this.name}[] takes 1 or 2 parameters, but was given ${parameters.length}`);
    }
    const [from, to] = parameters.map((parameter) => this.#bound(parameter));
    if (from && to && from.nanoseconds > to.nanoseconds) {
      fail('bad-type-parameter', `The lower bound of ${this.name}[] is above its upper bound`);
    }
    return new TimeType(this.#kind, from, to);
  }

  override narrowedTo(instance: Value): PuppetType {
    return this.withParameters([instance, instance]);
  }

  override generalize(): PuppetType {
    return new TimeType(this.#kind);
  }

  /** Puppet prints a range of one value just as it prints a range with no end. */
  override parameters(): List {
    if (this.#to && this.#range.min !== this.#range.max) return [this.#from?.text ?? DEFAULT, this.#to.text];
    return this.#from ? [this.#from.text] : [];
  }

  override identity(): string {
    return `${this.name}[${this.#range.min}, ${this.#range.max}]`;
  }

  #bound(parameter: Value): Bound | undefined {
    if (parameter === DEFAULT || parameter === null) return undefined;
    const time = parameter instanceof this.#kind.values ? parameter : this.#kind.make([parameter]);
    const { nanoseconds } = time;
    // A bound that was written as a Float keeps the zeros at the end of its fraction.
    const keepsZeros = parameter instanceof Float && time instanceof Timespan;
    return { nanoseconds, text: keepsZeros ? formatTimespan(nanoseconds, '%D-%H:%M:%S.%N').trimEnd() : time.toText() };
  }
}

export const TIMESTAMP: PuppetType = new TimeType({ name: 'Timestamp', values: Timestamp, make: makeTimestamp });
export const TIMESPAN: PuppetType = new TimeType({ name: 'Timespan', values: Timespan, make: makeTimespan });
