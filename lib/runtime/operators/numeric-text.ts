import { Float, integer, type Numeric, readBigInt } from '../../values/numbers.ts';

const NUMBER = /^[ \t]*([-+]?)[ \t]*(?:(0[xX][\da-fA-F]+)|(\d+)((?:\.\d+)?(?:[eE]-?\d+)?))[ \t]*$/;

/** The number that a string spells, by the rules of Puppet's literals: `0x1F`, `017`, `1.5e3`. */
export function numberIn(text: string): Numeric | undefined {
  const parts = NUMBER.exec(text);
  if (!parts) return undefined;
  const [, sign, hex, digits, fraction] = parts;
  if (fraction) {
    const value = Number(sign + digits + fraction);
    return Number.isFinite(value) ? new Float(value) : undefined;
  }
  const octal = digits?.startsWith('0');
  if (octal && /[89]/.test(digits)) return undefined;
  const magnitude = readBigInt(hex ?? (octal ? `0o${digits}` : digits));
  return integer(sign === '-' ? -magnitude : magnitude);
}
