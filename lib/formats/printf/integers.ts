import { budget } from '../../values/budget.ts';
import type { Integer } from '../../values/numbers.ts';
import { type Directive, pad, padNumber, signOf } from './layout.ts';

const RADIXES: Readonly<Record<string, number>> = { b: 2, B: 2, o: 8, x: 16, X: 16 };

/** Ruby's `%d`, `%x`, `%o` and `%b`. */
export function formatInteger(value: Integer, directive: Directive): string {
  const { flags, precision, letter } = directive;
  const radix = RADIXES[letter] ?? 10;
  const complemented = value < 0 && radix !== 10 && !/[+ ]/.test(flags);
  const filler = complemented ? (radix - 1).toString(radix) : '0';
  const dots = complemented ? '..' : '';
  let digits = complemented ? complementDigits(BigInt(value), radix) : (value < 0 ? -value : value).toString(radix);
  if (precision !== undefined) {
    budget.reserveText(precision);
    digits = (precision === 0 && value === 0 ? '' : digits).padStart(precision - dots.length, filler);
  }
  let marker = '';
  if (flags.includes('#') && radix === 8) marker = complemented || digits.startsWith('0') ? '' : '0';
  else if (flags.includes('#') && radix !== 10 && value !== 0) marker = `0${letter}`;
  const prefix = signOf(value < 0 && !complemented, directive) + marker + dots;
  const text = precision === undefined ? padNumber(prefix, digits, directive, filler) : pad(prefix + digits, directive);
  return letter === 'X' ? text.toUpperCase() : text;
}

/** Two's complement, with one digit standing for the endless run of ones on the left. */
function complementDigits(negative: bigint, radix: number): string {
  const ones = (radix - 1).toString(radix);
  const digits = (BigInt(radix) ** BigInt(negative.toString(radix).length) + negative).toString(radix);
  return digits.replace(new RegExp(`^${ones}+`), ones);
}
