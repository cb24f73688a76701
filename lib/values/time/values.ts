import type { ArithmeticOperator } from '../../syntax/ast.ts';
import { fail } from '../../syntax/diagnostic.ts';
import { floorDivide, floorModulo, ratio } from '../division.ts';
import { compareNumbers, Float, type Integer, integer, isInteger, isNumeric, type Numeric } from '../numbers.ts';
import { RichValue } from '../rich.ts';
import { describeKind } from '../text.ts';
import type { Value } from '../value.ts';
import { formatTimestamp } from './format-timestamp.ts';
import { formatTimespan } from './timespan-format.ts';
import { SECOND } from './units.ts';

let lastSerial = 0;

/** A whole number of nanoseconds. Beside a number, it counts as seconds. */
export abstract class TimeValue extends RichValue {
  readonly nanoseconds: bigint;
  readonly #serial = ++lastSerial;

  constructor(nanoseconds: bigint) {
    super();
    if (!Number.isFinite(Number(nanoseconds))) outOfRange();
    this.nanoseconds = nanoseconds;
  }

  /** Rounded down. */
  get wholeSeconds(): Integer {
    return integer(floorDivide(this.nanoseconds, SECOND));
  }

  get seconds(): Float {
    return new Float(ratio(this.nanoseconds, SECOND));
  }

  override orderAgainst(other: Value): number | undefined {
    if (isNumeric(other)) return compareNumbers(isInteger(other) ? this.wholeSeconds : this.seconds, other);
    if (!(other instanceof TimeValue) || other.typeName !== this.typeName) return undefined;
    return compareNumbers(this.nanoseconds, other.nanoseconds);
  }

  override equals(other: unknown): boolean {
    return (isNumeric(other) || other instanceof TimeValue) && this.orderAgainst(other) === 0;
  }

  /** In Puppet, equal times that were made separately are different hash keys, and `unique` keeps both. */
  override identity(): string {
    return `${this.#serial}`;
  }

  abstract override calculate(operator: ArithmeticOperator, right: Value): Value;

  /** An arithmetic operator with a number on its left and this value on its right. */
  calculateAfter(operator: ArithmeticOperator, left: Numeric): Value {
    if (operator === '+' || (operator === '*' && this instanceof Timespan)) return this.calculate(operator, left);
    if (operator === '-' && this instanceof Timespan) return new Timespan(nanosecondsIn(left) - this.nanoseconds);
    return refuse(operator, left, this);
  }
}

/** A moment, counted from the start of 1970 in UTC. */
export class Timestamp extends TimeValue {
  readonly typeName = 'Timestamp';

  toText(): string {
    return formatTimestamp(this.nanoseconds, '%FT%T.%N %Z');
  }

  calculate(operator: ArithmeticOperator, right: Value): Value {
    if (operator === '-' && right instanceof Timestamp) return new Timespan(this.nanoseconds - right.nanoseconds);
    return new Timestamp(shifted(this, operator, right));
  }
}

/** A duration, which may be negative. */
export class Timespan extends TimeValue {
  readonly typeName = 'Timespan';

  toText(): string {
    return formatTimespan(this.nanoseconds, '%D-%H:%M:%S.%-N');
  }

  calculate(operator: ArithmeticOperator, right: Value): Value {
    if (operator === '+' && right instanceof Timestamp) return right.calculate(operator, this);
    if (operator === '*' && isNumeric(right)) return this.#times(right);
    if (operator === '/' && isNumeric(right)) return this.#dividedBy(right);
    if (operator === '/' && right instanceof Timespan) return this.#ratioTo(right);
    if (operator === '%' && isInteger(right)) {
      return right === 0 ? divisionByZero() : integer(floorModulo(BigInt(this.wholeSeconds), BigInt(right)));
    }
    return new Timespan(shifted(this, operator, right));
  }

  #times(factor: Numeric): Timespan {
    if (isInteger(factor)) return new Timespan(this.nanoseconds * BigInt(factor));
    return new Timespan(truncated(Number(this.nanoseconds) * factor.value));
  }

  #dividedBy(divisor: Numeric): Timespan {
    if (compareNumbers(divisor, 0) === 0) divisionByZero();
    if (isInteger(divisor)) return new Timespan(floorDivide(this.nanoseconds, BigInt(divisor)));
    return new Timespan(truncated(Math.floor(Number(this.nanoseconds) / divisor.value)));
  }

  #ratioTo(other: Timespan): Float {
    if (other.nanoseconds === 0n && this.nanoseconds !== 0n) divisionByZero();
    return new Float(ratio(this.nanoseconds, other.nanoseconds));
  }
}

export function nanosecondsIn(seconds: Numeric): bigint {
  return isInteger(seconds) ? BigInt(seconds) * SECOND : truncated(seconds.value * Number(SECOND));
}

function shifted(left: TimeValue, operator: ArithmeticOperator, right: Value): bigint {
  if ((operator !== '+' && operator !== '-') || !(isNumeric(right) || right instanceof Timespan)) {
    return refuse(operator, left, right);
  }
  const distance = right instanceof Timespan ? right.nanoseconds : nanosecondsIn(right);
  return operator === '+' ? left.nanoseconds + distance : left.nanoseconds - distance;
}

function truncated(nanoseconds: number): bigint {
  return Number.isFinite(nanoseconds) ? BigInt(Math.trunc(nanoseconds)) : outOfRange();
}

function outOfRange(): never {
  return fail('overflow', 'The number is out of range for a time');
}

function divisionByZero(): never {
  return fail('division-by-zero', "Can't divide by zero");
}

function refuse(operator: ArithmeticOperator, left: Value, right: Value): never {
  return fail('wrong-operand', `'${operator}' doesn't work on ${describeKind(left)} and ${describeKind(right)}`);
}
