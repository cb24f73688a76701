import { Binary } from '../../values/binary.ts';
import { budget } from '../../values/budget.ts';
import { characterCount } from '../../values/characters.ts';
import { Hash } from '../../values/hash.ts';
import { Float } from '../../values/numbers.ts';
import { ObjectValue } from '../../values/object.ts';
import { quoteString } from '../../values/quote.ts';
import { Sequence } from '../../values/sequence.ts';
import { joinTexts } from '../../values/text.ts';
import { isList, type List, type Value } from '../../values/value.ts';
import {
  type Format,
  type FormatMap,
  formatFor,
  parseCallFormats,
  parseFormat,
  plainFormat,
  refuseLetter,
} from './format.ts';
import { formatScalar } from './scalars.ts';

const AS_SOURCE = plainFormat('p');
const AS_TEXT = plainFormat('s');
const AS_FIXED = plainFormat('f');
const AS_BASE64 = plainFormat('B');
const CLOSERS: Readonly<Record<string, string>> = { '[': ']', '{': '}', '(': ')', '<': '>', '|': '|' };

/** Where a collection stands in the one that holds it. */
interface Position {
  readonly depth: number;
  /** An indented collection starts on a line of its own here. */
  readonly ownLine: boolean;
}

const TOP: Position = { depth: 0, ownLine: false };

/** What `String(value, '%p')` gives. */
function toSource(value: Value): string {
  if (typeof value === 'string') return quoteString(value);
  if (value === null) return 'undef';
  if (typeof value !== 'object') return `${value}`;
  if (isList(value)) return `[${joinTexts(value, toSource, ', ')}]`;
  if (value instanceof Hash) {
    return `{${joinTexts(value.entries(), ([key, item]) => `${toSource(key)} => ${toSource(item)}`, ', ')}}`;
  }
  return value instanceof Sequence ? toSource(value.toList()) : formatScalar(value, AS_SOURCE);
}

/** What `String(value, formats)` gives, for one directive or a hash of types to formats. */
export function convertToString(value: Value, formats?: string | Hash): string {
  if (formats === '%p') return toSource(value);
  if (formats === undefined) {
    if (typeof value === 'string') return value;
    return isCollection(value) ? toSource(value) : formatScalar(value, defaultFormat(value));
  }
  const map = typeof formats === 'string' ? undefined : parseCallFormats(formats);
  const format = typeof formats === 'string' ? parseFormat(formats) : formatFor(value, map);
  const chosen = format ?? defaultFormat(value);
  if (value instanceof ObjectValue) return objectText(value, chosen);
  if (!isCollection(value)) return formatScalar(value, chosen);
  const sameKind = (inner: Value) => inner instanceof Hash === value instanceof Hash;
  const layoutOf = (inner: Value) => (map ? formatFor(inner, map) : sameKind(inner) ? format : undefined) ?? AS_SOURCE;
  return new CollectionWriter(layoutOf).write(value, chosen, TOP);
}

function objectText(value: ObjectValue, format: Format): string {
  if (!'sp'.includes(format.letter)) refuseLetter(value, format, 'sp');
  if (value.typeName === 'Deferred' && format.letter === 'p' && format.flags.includes('#'))
    return value.toText(lineBreak(0));
  return value.toText();
}

function defaultFormat(value: Value): Format {
  if (value instanceof Binary) return AS_BASE64;
  return value instanceof Float ? AS_FIXED : AS_TEXT;
}

function isCollection(value: Value): value is List | Hash | Sequence {
  return isList(value) || value instanceof Hash || value instanceof Sequence;
}

function lineBreak(depth: number): string {
  return `\n${'  '.repeat(depth)}`;
}

function delimiters({ flags }: Format, usual: string): [open: string, close: string] {
  const open = /[[{(<|]/.exec(flags)?.[0] ?? (flags.includes(' ') ? '' : usual);
  return [open, CLOSERS[open] ?? ''];
}

class CollectionWriter {
  /** Nested collections take their format from the call, and other elements from the collection that holds them. */
  readonly #layoutOf: (collection: Value) => Format;

  constructor(layoutOf: (collection: Value) => Format) {
    this.#layoutOf = layoutOf;
  }

  write(value: List | Hash | Sequence, format: Format, position: Position): string {
    const letters = value instanceof Hash ? 'hasp' : 'asp';
    if (!letters.includes(format.letter)) refuseLetter(value, format, letters);
    if (!(value instanceof Hash)) return this.#array(isList(value) ? value : value.toList(), format, position);
    if (format.letter !== 'a') return this.#hash(value, format, position);
    const pairs = value.entries();
    return this.write(pairs, this.#layoutOf(pairs), position);
  }

  #element(value: Value, formats: FormatMap | undefined, position: Position): string {
    if (isCollection(value)) return this.write(value, this.#layoutOf(value), position);
    return formatScalar(value, formatFor(value, formats) ?? AS_SOURCE);
  }

  #array(list: List, format: Format, { depth, ownLine }: Position): string {
    budget.step(list.length);
    const indented = format.flags.includes('#');
    const [open, close] = delimiters(format, '[');
    const separator = format.separator ?? ', ';
    const inner = { depth: depth + 1, ownLine: true };
    const texts = list.map((item) => this.#element(item, format.elementFormats, inner));
    const tooWide = indented && format.width > 0 && widestRun(list, texts) > format.width;
    let text = (indented && ownLine ? lineBreak(depth) : '') + open + (tooWide && !isCollection(list[0]) ? ' ' : '');
    texts.forEach((item, index) => {
      const nested = isCollection(list[index]);
      const broken = nested && item.startsWith('\n');
      const breaks = indented && !broken && (nested || (index > 0 && (tooWide || isCollection(list[index - 1]))));
      if (index > 0) text += broken || breaks ? separator.replace(/ $/, '') : separator;
      text = budget.text(text + (breaks ? lineBreak(inner.depth) : '') + item);
    });
    return text + close;
  }

  #hash(hash: Hash, format: Format, { depth, ownLine }: Position): string {
    const [open, close] = delimiters(format, '{');
    const separator = format.separator ?? ', ';
    const indented = format.flags.includes('#');
    const inner = { depth: depth + 1, ownLine: false };
    const margin = indented ? '  '.repeat(inner.depth) : '';
    const entryText = (entry: List) =>
      margin +
      entry.map((part) => this.#element(part, format.elementFormats, inner)).join(format.keySeparator ?? ' => ');
    if (!indented) return open + joinTexts(hash.entries(), entryText, separator) + close;
    const entries = joinTexts(hash.entries(), entryText, `${separator.replace(/ $/, '')}\n`);
    return `${ownLine ? lineBreak(depth) : ''}${open}\n${entries}${lineBreak(depth)}${close}`;
  }
}

/** The most characters in a run of elements with no collection between them. */
function widestRun(list: List, texts: readonly string[]): number {
  let widest = 0;
  let run = 0;
  list.forEach((item, index) => {
    run = isCollection(item) ? 0 : run + characterCount(texts[index]);
    widest = Math.max(widest, run);
  });
  return widest;
}
