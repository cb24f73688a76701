import { budget } from '../../values/budget.ts';
import { type Directive, pad, padNumber, signOf } from './layout.ts';

/** No double has a non-zero decimal digit beyond this place. */
const LAST_PLACE = 1100;
const FRACTION_BITS = 52;

/** Ruby's `%f`, `%e`, `%g` and `%a`. Under `%f`, a bigint keeps all its digits. */
export function formatFloat(value: number | bigint, directive: Directive): string {
  const { flags, letter, precision } = directive;
  const number = Number(value);
  const sign = signOf(number < 0 || Object.is(number, -0), directive);
  if (!Number.isFinite(number)) return pad(sign + (Number.isNaN(number) ? 'NaN' : 'Inf'), directive);
  budget.reserveText(precision ?? 0);
  const magnitude = Math.abs(number);
  const alternate = flags.includes('#');
  let prefix = sign;
  let digits: string;
  if (letter === 'f') {
    const exact = typeof value === 'bigint' && value < 0n ? -value : value;
    digits = fixed(typeof exact === 'bigint' ? exact : magnitude, precision ?? 6, alternate);
  } else if (letter === 'e' || letter === 'E') {
    digits = scientific(significantDigits(magnitude, (precision ?? 6) + 1), alternate);
  } else if (letter === 'g' || letter === 'G') {
    digits = general(magnitude, Math.max(precision ?? 6, 1), alternate);
  } else {
    prefix += '0x';
    digits = hexadecimal(magnitude, precision, alternate);
  }
  const text = padNumber(prefix, digits, directive);
  return letter < 'a' ? text.toUpperCase() : text;
}

interface Digits {
  readonly digits: string;
  /** The power of ten of the first digit. */
  readonly exponent: number;
}

/** The double as `mantissa * 2 ** exponent`. */
function decompose(magnitude: number): [mantissa: bigint, exponent: number] {
  const view = new DataView(new ArrayBuffer(8));
  view.setFloat64(0, magnitude);
  const bits = view.getBigUint64(0);
  const biased = Number(bits >> 52n);
  const fraction = BigInt.asUintN(FRACTION_BITS, bits);
  return biased === 0 ? [fraction, -1074] : [fraction | (1n << 52n), biased - 1075];
}

function divideToEven(numerator: bigint, denominator: bigint): bigint {
  const quotient = numerator / denominator;
  const excess = 2n * (numerator % denominator) - denominator;
  return excess > 0n || (excess === 0n && quotient % 2n === 1n) ? quotient + 1n : quotient;
}

function scaled(magnitude: number | bigint, places: number): [numerator: bigint, denominator: bigint] {
  const [mantissa, exponent] = typeof magnitude === 'bigint' ? [magnitude, 0] : decompose(magnitude);
  return [
    (mantissa << BigInt(Math.max(exponent, 0))) * 10n ** BigInt(Math.max(places, 0)),
    (1n << BigInt(Math.max(-exponent, 0))) * 10n ** BigInt(Math.max(-places, 0)),
  ];
}

/** The digits of `magnitude * 10 ** places`, with ties to even. JavaScript's `toFixed` rounds them up. */
function scaledDigits(magnitude: number | bigint, places: number): string {
  const computed = Math.min(places, LAST_PLACE);
  const [numerator, denominator] = scaled(magnitude, computed);
  const rounded = isNearTie(numerator, denominator)
    ? divideToEven(2n * (numerator / denominator) + 1n, 2n)
    : divideToEven(numerator, denominator);
  return rounded + '0'.repeat(places - computed);
}

/** Up to 14 digits, Ruby takes a value within rounding error of a tie for one: 5.015 gives 5.02, and so does 5.025. */
function isNearTie(numerator: bigint, denominator: bigint): boolean {
  const whole = numerator / denominator;
  if (whole === 0n || whole >= 10n ** 14n) return false;
  const fraction = Number(((numerator % denominator) << 64n) / denominator) / 2 ** 64;
  const error = (2 * Number(whole) + 7 * 10 ** (String(whole).length - 1)) * Number.EPSILON;
  return Math.abs(fraction - 0.5) <= error;
}

function significantDigits(magnitude: number, count: number): Digits {
  if (magnitude === 0) return { digits: '0'.repeat(count), exponent: 0 };
  const exponent = Number(magnitude.toExponential(30).split('e')[1]);
  const digits = scaledDigits(magnitude, count - 1 - exponent);
  return { digits: digits.slice(0, count), exponent: exponent + digits.length - count };
}

function withPoint(digits: string, wholeLength: number, alternate: boolean): string {
  if (digits.length === wholeLength && !alternate) return digits;
  return `${digits.slice(0, wholeLength)}.${digits.slice(wholeLength)}`;
}

function fixed(magnitude: number | bigint, places: number, alternate: boolean): string {
  const digits = scaledDigits(magnitude, places).padStart(places + 1, '0');
  return withPoint(digits, digits.length - places, alternate);
}

function scientific({ digits, exponent }: Digits, alternate: boolean): string {
  return `${withPoint(digits, 1, alternate)}e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
}

/** Ruby's `%g` keeps its trailing zeros when it rounds down from just above a tie, or from a whole number on one. */
function roundsTieDown(magnitude: number, places: number): boolean {
  const [numerator, denominator] = scaled(magnitude, places);
  if (!isNearTie(numerator, denominator) || (numerator / denominator) % 2n === 1n) return false;
  const excess = 2n * (numerator % denominator) - denominator;
  return Number.isInteger(magnitude) && magnitude < 1e15 ? excess >= 0n : excess > 0n;
}

function general(magnitude: number, count: number, alternate: boolean): string {
  const rounded = significantDigits(magnitude, alternate ? count : Math.min(count, LAST_PLACE));
  const { exponent } = rounded;
  const keepsZeros = alternate || roundsTieDown(magnitude, Math.min(count, LAST_PLACE) - 1 - exponent);
  const digits = keepsZeros ? rounded.digits : rounded.digits.replace(/0+$/, '');
  if (exponent < -4 || exponent >= count) return scientific({ digits, exponent }, alternate);
  if (exponent < 0) return `0.${'0'.repeat(-exponent - 1)}${digits}`;
  return withPoint(digits.padEnd(exponent + 1, '0'), exponent + 1, alternate);
}

function hexadecimal(magnitude: number, places: number | undefined, alternate: boolean): string {
  const [mantissa, scale] = decompose(magnitude);
  const bits = mantissa.toString(2).length;
  const kept = Math.min(places ?? FRACTION_BITS, FRACTION_BITS / 4);
  let exponent = magnitude === 0 ? 0 : scale + bits - 1;
  let digits = divideToEven(mantissa << BigInt(4 * kept), 1n << BigInt(bits - 1)).toString(16);
  if (digits.startsWith('2')) {
    digits = '1';
    exponent++;
  }
  digits = digits.replace(/0+$/, '').padEnd((places ?? 0) + 1, '0');
  return `${withPoint(digits, 1, alternate)}p${exponent < 0 ? '' : '+'}${exponent}`;
}
