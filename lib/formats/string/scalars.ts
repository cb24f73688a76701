import { lowerCase } from '../../values/characters.ts';
import { Float, type Integer, isInteger } from '../../values/numbers.ts';
import { doubleQuoteString, quoteString } from '../../values/quote.ts';
import type { RichValue } from '../../values/rich.ts';
import { formatFloat } from '../printf/floats.ts';
import { formatInteger } from '../printf/integers.ts';
import { fitText } from '../printf/layout.ts';
import { truncate } from '../printf/ruby-numbers.ts';
import { characterFor } from '../printf/sprintf.ts';
import { type Format, refuseLetter } from './format.ts';
import { formatRich, quotedIf } from './rich.ts';

const INTEGER_LETTERS = 'dxXobB';
const FLOAT_LETTERS = 'eEfgGaA';
const NUMBER_LETTERS = INTEGER_LETTERS + FLOAT_LETTERS;

const STRING_CHANGES: Readonly<Record<string, (text: string) => string>> = {
  c: capitalize,
  C: (text) =>
    text
      .split('::')
      .map(capitalize)
      .join('::')
      .replace(/(?<!:)(?:::)+$/, ''),
  u: (text) => text.toUpperCase(),
  d: lowerCase,
  t: (text) => text.replace(/^[\0\t-\r ]+|(?<![\0\t-\r ])[\0\t-\r ]+$/g, ''),
};

/** Writes any value that has no elements. */
export function formatScalar(value: null | boolean | string | Integer | RichValue, format: Format): string {
  const alternate = format.flags.includes('#');
  if (typeof value === 'string') return fitText(stringText(value, format, alternate), format);
  if (typeof value === 'boolean') return booleanText(value, format, alternate);
  if (isInteger(value)) return integerText(value, format, alternate);
  if (value instanceof Float) return floatText(value, format, alternate);
  return value === null ? fitText(undefText(format, alternate), format) : formatRich(value, format, alternate);
}

function capitalize(text: string): string {
  const [first = ''] = text;
  const [initial = '', ...expansion] = first.toUpperCase();
  return initial + lowerCase(expansion.join('') + text.slice(first.length));
}

function stringText(value: string, format: Format, alternate: boolean): string {
  if (format.letter === 's') return value;
  if (format.letter === 'p') return alternate ? doubleQuoteString(value) : quoteString(value);
  const change = STRING_CHANGES[format.letter] ?? refuseLetter(value, format, 'cCudspt');
  return alternate ? quoteString(change(value)) : change(value);
}

function booleanText(value: boolean, format: Format, alternate: boolean): string {
  const { letter } = format;
  if (NUMBER_LETTERS.includes(letter)) return integerText(Number(value), format, alternate);
  if (letter === 's' || letter === 'p') return fitText(`${value}`, format);
  if (!'tTyY'.includes(letter)) refuseLetter(value, format, `tTyY${NUMBER_LETTERS}sp`);
  const answer = value ? 'yes' : 'no';
  const word = 'tT'.includes(letter) ? `${value}` : answer;
  const shown = alternate ? word[0] : word;
  return fitText('TY'.includes(letter) ? capitalize(shown) : shown, format);
}

function integerText(value: Integer, format: Format, alternate: boolean): string {
  const { letter } = format;
  if (letter === 'p' || letter === 's') return fitText(quotedIf(alternate && letter === 's', `${value}`), format);
  if (letter === 'c') return fitText(alternate ? `"${characterFor(value)}"` : characterFor(value), format);
  if (INTEGER_LETTERS.includes(letter)) return formatInteger(value, format);
  if (FLOAT_LETTERS.includes(letter)) return formatFloat(Number(value), format);
  return refuseLetter(value, format, `${NUMBER_LETTERS}csp`);
}

function floatText(value: Float, format: Format, alternate: boolean): string {
  const { letter } = format;
  if (letter === 'p' || letter === 's') return fitText(quotedIf(alternate && letter === 's', value.toText()), format);
  if (INTEGER_LETTERS.includes(letter)) return formatInteger(truncate(value.value), format);
  if (FLOAT_LETTERS.includes(letter)) return formatFloat(value.value, format);
  return refuseLetter(value, format, `${NUMBER_LETTERS}sp`);
}

function undefText(format: Format, alternate: boolean): string {
  switch (format.letter) {
    case 'p':
      return quotedIf(alternate, 'undef');
    case 's':
      return quotedIf(alternate, '');
    case 'n':
      return alternate ? 'null' : 'nil';
    case 'u':
      return alternate ? 'undefined' : 'undef';
    case 'v':
      return 'n/a';
    case 'V':
      return 'N/A';
    default:
      return NUMBER_LETTERS.includes(format.letter) ? 'NaN' : refuseLetter(null, format, `nu${NUMBER_LETTERS}vVsp`);
  }
}
