import { budget } from '../../../values/budget.ts';
import { Regexp } from '../../../values/regexp/regexp.ts';
import { splitOn } from '../../../values/regexp/split.ts';
import { substitute } from '../../../values/regexp/substitute.ts';
import { isList, type List, type Value } from '../../../values/value.ts';
import { decline } from '../decline.ts';
import { asIndex, asInteger, asString, compare, Pattern, toS } from '../objects.ts';
import { type Methods, sliceOf } from './table.ts';

export const STRING_METHODS: Methods<string> = {
  '+/1': (text, other) => budget.keep(budget.text(text + asString(other))),
  '*/1': (text, count) => repeated(text, asIndex(count)),
  '%/1': (text, values) => format(text, isList(values) ? values : [values]),
  '</1': (text, other) => compare(text, other) < 0,
  '<=/1': (text, other) => compare(text, other) <= 0,
  '>/1': (text, other) => compare(text, other) > 0,
  '>=/1': (text, other) => compare(text, other) >= 0,
  '=~/1': (text, pattern) => regexpOf(pattern).findAll(ascii(text), 1)[0]?.index ?? null,
  'match?/1': (text, pattern) => regexpOf(pattern).test(ascii(text)),
  '[]/1': (text, at) => {
    if (typeof at === 'string') return text.includes(at) ? at : null;
    return typeof at === 'number' ? (ascii(text).at(asIndex(at)) ?? null) : sliceOf(ascii(text), at);
  },
  '[]/2': (text, start, count) => sliceOf(ascii(text), start, count),
  'capitalize/0': (text) => ascii(text).slice(0, 1).toUpperCase() + text.slice(1).toLowerCase(),
  'chars/0': (text) => split(text, ''),
  'chomp/0': (text) => text.replace(/(?:\r\n|\r|\n)$/, ''),
  'downcase/0': (text) => ascii(text).toLowerCase(),
  'empty?/0': (text) => text === '',
  'end_with?/1': (text, end) => text.endsWith(asString(end)),
  'gsub/2': (text, pattern, replacement) => replaced(text, pattern, asString(replacement), true),
  'include?/1': (text, part) => text.includes(asString(part)),
  'index/1': (text, part) => (ascii(text).includes(asString(part)) ? text.indexOf(asString(part)) : null),
  'length/0': (text) => ascii(text).length,
  'ljust/1': (text, width) => ascii(text) + padding(text, asIndex(width)),
  'rjust/1': (text, width) => padding(text, asIndex(width)) + ascii(text),
  'size/0': (text) => ascii(text).length,
  'split/0': words,
  'split/1': split,
  'start_with?/1': (text, start) => text.startsWith(asString(start)),
  'strip/0': (text) => ascii(text).trim(),
  'sub/2': (text, pattern, replacement) => replaced(text, pattern, asString(replacement), false),
  'to_i/0': toInteger,
  'upcase/0': (text) => ascii(text).toUpperCase(),
};

/** Text in which units, bytes and characters are the same, and no NUL counts as a blank. */
function ascii(text: string): string {
  return /[^\x01-\x7f]/.test(text) ? decline('text that is not ASCII') : text;
}

function regexpOf(pattern: Value): Regexp {
  return pattern instanceof Pattern ? pattern.regexp : decline('something other than a pattern');
}

function repeated(text: string, count: number): string {
  if (count < 0) decline('a negative count');
  budget.reserveText(text.length * count);
  return budget.keep(text.repeat(count));
}

function padding(text: string, width: number): string {
  return repeated(' ', Math.max(width - text.length, 0));
}

function replaced(text: string, pattern: Value, replacement: string, everywhere: boolean): string {
  if (/\\[k+]/.test(replacement)) decline('an unusual reference');
  const regexp =
    typeof pattern === 'string' ? Regexp.of(ascii(pattern).replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')) : regexpOf(pattern);
  return budget.keep(substitute(ascii(text), regexp, replacement, everywhere));
}

function words(text: string): List {
  return counted(ascii(text).match(/\S+/g) ?? []);
}

function split(text: string, separator: Value): List {
  if (separator === ' ') return words(text);
  if (typeof separator !== 'string') {
    const regexp = regexpOf(separator);
    if (regexp.findAll(ascii(text)).some(([found]) => found === '')) decline('a split on nothing');
    return splitOn(text, regexp);
  }
  const fields = (separator === '' ? ascii(text) : text).split(separator);
  while (fields.at(-1) === '') fields.pop();
  return counted(fields);
}

function counted(fields: List): List {
  budget.reserveElements(fields.length);
  return fields;
}

/** Ruby also reads blanks, underscores and the prefix `0d`. */
function toInteger(text: string): number {
  if (/^(?:[A-Za-z]|$)/.test(text)) return 0;
  return Number(/^-?\d{1,15}(?![\d_dD])/.exec(text)?.[0] ?? decline('an unusual number')) + 0;
}

/** `%s` and `%d`, with a width. */
export function format(template: string, values: List): string {
  let used = 0;
  let length = template.length;
  const text = template.replace(/%(?:%|(-?)([1-9]\d{0,3})?([sd]))?/g, (directive, left, width, letter) => {
    if (directive === '%%') return '%';
    if (!letter || used >= values.length) decline('a format');
    const value = values[used++];
    const part = toS(letter === 'd' ? asInteger(value) : value);
    const blanks = width ? padding(ascii(part), Number(width)) : '';
    length += part.length + blanks.length;
    budget.reserveText(length);
    return left ? part + blanks : blanks + part;
  });
  return used === values.length ? budget.keep(text) : decline('a format');
}
