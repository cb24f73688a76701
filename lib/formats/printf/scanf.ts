import { budget } from '../../values/budget.ts';
import { sliceCharacters } from '../../values/characters.ts';
import { Float } from '../../values/numbers.ts';
import { Regexp } from '../../values/regexp/regexp.ts';
import type { Value } from '../../values/value.ts';
import { readRubyInteger } from './ruby-numbers.ts';

interface Conversion {
  /** Matches at the start of the text. */
  readonly field: (text: string) => string | undefined;
  readonly read: (field: string) => Value | undefined;
}

const DIRECTIVE = /(\s*)(?:%(\*?)(\d*)(\[\^?(?:\[:\w+:\]|[^\]])+\]|[diuoxXaefgAEFGsc])|%(%)|(\S))|\s+/gu;
const SPACE = /^[\t-\r ]+/;

function conversion(pattern: RegExp, read: Conversion['read'] = String): Conversion {
  return { field: (text) => pattern.exec(text)?.[0], read };
}

const DECIMAL = conversion(/^[-+]?\d+/, (field) => readRubyInteger(field, 10));
const HEXADECIMAL = conversion(/^[-+]?(?:0x)?[\da-f]+/i, (field) => readRubyInteger(field, 16));
const FLOAT = conversion(
  /^[-+]?(?:0x(?:\.[\da-f]+|[\da-f]+(?:\.[\da-f]*)?)p[-+]?\d+|(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?)/i,
  readFloat,
);
const CONVERSIONS: Readonly<Record<string, Conversion>> = {
  d: DECIMAL,
  u: DECIMAL,
  i: conversion(/^[-+]?(?:0x[\da-f]+|0[0-7]*|\d+)/i, readRubyInteger),
  o: conversion(/^[-+]?[0-7]+/, (field) => readRubyInteger(field, 8)),
  x: HEXADECIMAL,
  X: HEXADECIMAL,
  s: conversion(/^[^\t-\r ]+/),
  c: conversion(/^.+/s),
};

function readFloat(field: string): Float {
  const hexadecimal = /0x(\w*?)(?:\.(\w*))?p(.+)/i.exec(field);
  if (!hexadecimal) return new Float(Number(field));
  const [, whole, fraction = '', exponent] = hexadecimal;
  const magnitude = Number.parseInt(whole + fraction, 16) * 2 ** (Number(exponent) - 4 * fraction.length);
  return new Float(field[0] === '-' ? -magnitude : magnitude);
}

function conversionFor(letter: string): Conversion {
  if (letter[0] !== '[') return CONVERSIONS[letter] ?? FLOAT;
  return { field: (text) => Regexp.of(`\\A${letter}+`).findAll(text, 1)[0]?.[0], read: String };
}

/** The values that the format's conversions read, up to the first part of it that the text does not match. */
export function scanf(text: string, format: string): Value[] {
  const values: Value[] = [];
  let rest = text;
  for (const [, space, discard, width, letter, percent, literal] of format.matchAll(DIRECTIVE)) {
    budget.step(1 + (rest.length >> 6));
    const readsSpace = letter === 'c' || letter?.[0] === '[';
    if (space || !readsSpace) rest = rest.replace(SPACE, '');
    if (!letter) {
      const expected = percent ?? literal ?? '';
      if (!rest.startsWith(expected)) break;
      rest = rest.slice(expected.length);
      continue;
    }
    const { field, read } = conversionFor(letter);
    const most = Number(width) || (letter === 'c' ? 1 : 0);
    const found = field(most ? sliceCharacters(rest.slice(0, 2 * most), 0, most) : rest);
    if (found === undefined) break;
    rest = rest.slice(found.length);
    if (!discard) values.push(read(found) ?? null);
  }
  return values;
}
