import { Binary } from '../../../values/binary.ts';
import { budget } from '../../../values/budget.ts';
import { isList, type Value } from '../../../values/value.ts';
import { badArgument, type Constructor, cannotConvert } from './arguments.ts';

function isByte(value: Value): value is number {
  return typeof value === 'number' && value >= 0 && value <= 255;
}

function strictBase64(text: string): Uint8Array {
  const bytes = Buffer.from(text, 'base64');
  if (bytes.toString('base64') === text) return bytes;
  return cannotConvert(
    text,
    'a Binary',
    "It is not strict Base64. The format '%b' is lenient, and '%s' takes plain text",
  );
}

/** Skips foreign characters, and stops at padding that ends a group of four. */
function lenientBase64(text: string): Uint8Array {
  let digits = '';
  for (const run of text.replace(/[^A-Za-z\d+/=]/g, '').split('=')) {
    digits += run;
    if (digits.length % 4 >= 2) break;
  }
  return Buffer.from(digits, 'base64');
}

function decode(text: string, format: Value): Uint8Array {
  budget.step(text.length >> 6);
  switch (format) {
    case '%B':
      return strictBase64(text);
    case '%b':
      return lenientBase64(text);
    case '%u': {
      const padded = text.endsWith('=') ? text : text.padEnd(Math.ceil(text.length / 4) * 4, '=');
      return strictBase64(padded.replaceAll('-', '+').replaceAll('_', '/'));
    }
    case '%s':
    case '%r':
      return Buffer.from(text);
    default:
      return badArgument('format', "'%b', '%B', '%u', '%s' or '%r'");
  }
}

export const BINARY_CONSTRUCTOR: Constructor = {
  parameters: ['value', 'format'],
  byName: true,
  make: ([value, format]) => {
    if (typeof value === 'string') return new Binary(decode(value, format ?? '%B'));
    if (isList(value) && format === undefined && value.every(isByte)) return new Binary(Uint8Array.from(value));
    return cannotConvert(value, 'a Binary', 'Give a String and its format, or just an Array of Integers from 0 to 255');
  },
};
