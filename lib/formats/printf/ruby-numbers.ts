import { fail } from '../../syntax/diagnostic.ts';
import { type Integer, integer, readBigInt } from '../../values/numbers.ts';

const INTEGER = /^[\t-\r ]*([-+]?)(\w+)[\t-\r ]*$/;
const DECIMAL = /^[\t-\r ]*([-+]?(?:\d+(?:_\d+)*(?:\.\d+(?:_\d+)*)?|\.\d+(?:_\d+)*)(?:e[-+]?\d+(?:_\d+)*)?)[\t-\r ]*$/i;
const RADIX_OF_MARKER: Readonly<Record<string, number>> = { '0b': 2, '0o': 8, '0d': 10, '0x': 16 };
const NOTATIONS: Readonly<Record<number, readonly [marker: string, digits: RegExp]>> = {
  2: ['0b', /^[01]+(?:_[01]+)*$/],
  8: ['0o', /^[0-7]+(?:_[0-7]+)*$/],
  10: ['', /^\d+(?:_\d+)*$/],
  16: ['0x', /^[\da-f]+(?:_[\da-f]+)*$/],
};

/** What Ruby's `Integer(text, radix)` reads. The radix is 2, 8, 10 or 16; without one, the text's prefix decides. */
export function readRubyInteger(text: string, radix?: number): Integer | undefined {
  const parts = INTEGER.exec(text.toLowerCase());
  if (!parts) return undefined;
  const [, sign, body] = parts;
  const marked = body.startsWith('0') ? RADIX_OF_MARKER[body.slice(0, 2)] : undefined;
  const chosen = radix ?? marked ?? (body.startsWith('0') ? 8 : 10);
  const digits = marked === chosen ? body.slice(2) : body;
  const [marker, pattern] = NOTATIONS[chosen];
  if (!pattern.test(digits)) return undefined;
  const magnitude = readBigInt(marker + digits.replaceAll('_', ''));
  return integer(sign === '-' ? -magnitude : magnitude);
}

/** What Ruby's `Float(text)` reads. */
export function readRubyFloat(text: string): number | undefined {
  const decimal = DECIMAL.exec(text);
  if (decimal) return Number(decimal[1].replaceAll('_', ''));
  const whole = /0x/i.test(text) ? readRubyInteger(text, 16) : undefined;
  return whole === undefined ? undefined : Number(whole);
}

/** The whole number that a text begins with, or 0, as Ruby's `to_i` reads it. */
export function leadingInteger(text: string): bigint {
  return readBigInt(/^\s*([+-]?\d+(?:_\d+)*)/.exec(text)?.[1].replaceAll('_', '') ?? '0');
}

/** Drops the fraction. */
export function truncate(value: number): Integer {
  if (!Number.isFinite(value)) fail('bad-conversion', `${value} cannot be converted to an Integer`);
  return integer(Math.trunc(value));
}
