import { fail } from '../../syntax/diagnostic.ts';
import { budget } from '../../values/budget.ts';
import { Hash } from '../../values/hash.ts';
import { Float } from '../../values/numbers.ts';
import { joinTexts, toText } from '../../values/text.ts';
import { isList, type Value } from '../../values/value.ts';
import { maxNesting, nestedTooDeeply } from '../data-error.ts';

/** The options of Ruby's JSON generator. */
export interface JsonStyle {
  readonly indent: string;
  /** After a colon. */
  readonly space: string;
  /** Before a colon. */
  readonly spaceBefore: string;
  readonly objectNewline: string;
  readonly arrayNewline: string;
  readonly allowNan: boolean;
  readonly maxNesting: number;
  /** The text for a key, or for a value that JSON has no form for. */
  readonly textOf: (value: Value) => string;
}

export const COMPACT: JsonStyle = {
  indent: '',
  space: '',
  spaceBefore: '',
  objectNewline: '',
  arrayNewline: '',
  allowNan: false,
  maxNesting: Number.POSITIVE_INFINITY,
  textOf: toText,
};

/** The layout of Ruby's `JSON.pretty_generate`. */
export const PRETTY: JsonStyle = { ...COMPACT, indent: '  ', space: ' ', objectNewline: '\n', arrayNewline: '\n' };

/** JSON that `readJson` reads back exactly. As in Ruby, keys and values that JSON lacks become their text. */
export function writeJson(value: Value, style: JsonStyle = COMPACT): string {
  return write(value, style, 0);
}

function write(value: Value, style: JsonStyle, depth: number): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value !== 'object' || value === null) return `${value}`;
  if (value instanceof Float) {
    if (style.allowNan || Number.isFinite(value.value)) return value.toText();
    return fail('not-serializable', `JSON has no way to write ${value.toText()}`);
  }
  if (!isList(value) && !(value instanceof Hash)) return JSON.stringify(style.textOf(value));

  if (depth >= maxNesting()) fail('limit', nestedTooDeeply());
  if (depth >= style.maxNesting) fail('not-serializable', `The data is nested more than ${style.maxNesting} deep`);
  const newline = isList(value) ? style.arrayNewline : style.objectNewline;
  budget.reserveText(style.indent.length * (depth + 1));
  const margin = newline + style.indent.repeat(depth);
  const inner = newline + style.indent.repeat(depth + 1);
  if (isList(value)) {
    const items = joinTexts(value, (item) => inner + write(item, style, depth + 1), ',');
    return `[${items || newline}${margin}]`;
  }
  const colon = `${style.spaceBefore}:${style.space}`;
  const member = ([key, item]: [Value, Value]): string =>
    inner + JSON.stringify(style.textOf(key)) + colon + write(item, style, depth + 1);
  return `{${joinTexts(value.entries(), member, ',')}${margin}}`;
}
