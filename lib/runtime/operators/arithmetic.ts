import type { ArithmeticOperator } from '../../syntax/ast.ts';
import { fail } from '../../syntax/diagnostic.ts';
import type { Place } from '../../syntax/source.ts';
import { floorDivide, floorModulo } from '../../values/division.ts';
import { Hash } from '../../values/hash.ts';
import { Float, integer, isNumeric, MAX_INTEGER, MIN_INTEGER, type Numeric, toNumber } from '../../values/numbers.ts';
import { RichValue } from '../../values/rich.ts';
import { describeKind } from '../../values/text.ts';
import { Timespan, TimeValue } from '../../values/time/values.ts';
import { isList, type Value } from '../../values/value.ts';
import type { Render } from '../render.ts';
import { combineArray, combineHash } from './collections.ts';
import { numberIn } from './numeric-text.ts';

export function calculate(
  operator: ArithmeticOperator,
  left: Value,
  right: Value,
  render: Render,
  place: Place,
): Value {
  if (isList(left)) return combineArray(operator, left, right);
  if (left instanceof Hash) return combineHash(operator, left, right);
  if (left instanceof TimeValue && typeof right === 'string') {
    return left.calculate(operator, asNumber(right, `'${operator}'`, render, place));
  }
  if (left instanceof RichValue && left.calculate) return left.calculate(operator, right);
  const a = asNumber(left, `'${operator}'`, render, place);
  if (right instanceof TimeValue) return right.calculateAfter(operator, a);
  const b = asNumber(right, `'${operator}'`, render, place);
  if ((operator === '<<' || operator === '>>') && b instanceof Float && Number.isFinite(b.value)) {
    return calculate(operator, a, integer(Math.trunc(b.value)), render, place);
  }
  if (a instanceof Float || b instanceof Float) return calculateFloats(operator, toNumber(a), toNumber(b));
  if (b === 0 && (operator === '/' || operator === '%')) fail('division-by-zero', "Can't divide by zero");
  if (typeof a === 'number' && typeof b === 'number') {
    const result = calculateSmall(operator, a, b);
    if (Number.isSafeInteger(result)) return result + 0;
  }
  const result = calculateBig(operator, BigInt(a), BigInt(b));
  return result > MAX_INTEGER || result < MIN_INTEGER ? overflow(operator) : integer(result);
}

export function negate(operand: Value, render: Render, place: Place): Value {
  if (operand instanceof Timespan) return new Timespan(-operand.nanoseconds);
  const number = asNumber(operand, "'-'", render, place);
  return number instanceof Float ? new Float(-number.value) : integer(-number);
}

/** A string that spells a number counts as one, unless the settings are strict. */
export function asNumber(value: Value, user: string, render: Render, place: Place): Numeric {
  if (isNumeric(value)) return value;
  const number = typeof value === 'string' ? numberIn(value) : undefined;
  if (number === undefined) {
    const joining = user === "'+'" && typeof value === 'string';
    const hint = joining ? 'To join strings, interpolate them: "${a}${b}".' : undefined;
    return fail('wrong-operand', `${user} needs a number, but was given ${describeKind(value)}`, hint);
  }
  render.objectTo(
    place,
    'numeric-string',
    `${user} was given a String that spells a number`,
    'Convert it first, with Integer() or Float().',
  );
  return number;
}

function calculateFloats(operator: ArithmeticOperator, a: number, b: number): Float {
  if (operator === '%' || operator === '<<' || operator === '>>') {
    return fail('wrong-operand', `'${operator}' works on Integers, not on a Float`);
  }
  const result = operator === '/' ? a / b : calculateSmall(operator, a, b);
  if (Math.abs(result) !== Number.POSITIVE_INFINITY) return new Float(result);
  return b === 0
    ? fail('division-by-zero', "Can't divide by zero")
    : fail('overflow', 'The result is too large for a Float');
}

/** NaN where only `bigint` gives the exact result. */
function calculateSmall(operator: ArithmeticOperator, a: number, b: number): number {
  switch (operator) {
    case '+':
      return a + b;
    case '-':
      return a - b;
    case '*':
      return a * b;
    case '/':
      return a >= 0 && b > 0 ? (a - (a % b)) / b : Number.NaN;
    case '%':
      return a >= 0 && b > 0 ? a % b : Number.NaN;
    default:
      return Number.NaN;
  }
}

function calculateBig(operator: ArithmeticOperator, a: bigint, b: bigint): bigint {
  switch (operator) {
    case '+':
      return a + b;
    case '-':
      return a - b;
    case '*':
      return a * b;
    case '/':
      return floorDivide(a, b);
    case '%':
      return floorModulo(a, b);
    default: {
      const leftwards = operator === '<<' ? b : -b;
      if (leftwards <= 64n) return a << leftwards;
      return a === 0n ? 0n : overflow(operator);
    }
  }
}

function overflow(operator: string): never {
  return fail('overflow', `The result of '${operator}' doesn't fit in a 64-bit Integer`);
}
