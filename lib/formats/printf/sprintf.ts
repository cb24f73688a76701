import { fail } from '../../syntax/diagnostic.ts';
import { budget } from '../../values/budget.ts';
import { Hash } from '../../values/hash.ts';
import { Float, type Integer, isInteger, isNumeric, toNumber } from '../../values/numbers.ts';
import { quoteString } from '../../values/quote.ts';
import { rubyInspect, rubyToS } from '../../values/ruby-text.ts';
import { describeKind } from '../../values/text.ts';
import type { List, Value } from '../../values/value.ts';
import { formatFloat } from './floats.ts';
import { formatInteger } from './integers.ts';
import { type Directive, fitText, pad } from './layout.ts';
import { readRubyFloat, readRubyInteger, truncate } from './ruby-numbers.ts';

/** The parts of a directive: a flag, a position, a width, a precision, a name, or the closing letter. */
const PART = /[-+ #0]|\d+\$?|\.?\*(?:\d+\$)?|\.\d*|<[^>]*>|\{[^}]*\}|[\s\S]/y;

/** Ruby's `sprintf`. */
export function sprintf(format: string, args: List): string {
  const reader = new FormatReader(format, args);
  let text = '';
  for (let at = format.indexOf('%'); at >= 0; at = format.indexOf('%', reader.offset)) {
    budget.step();
    text += format.slice(reader.offset, at);
    text = budget.text(text + reader.expand(at + 1));
  }
  return text + format.slice(reader.offset);
}

function badFormat(problem: string, hint?: string): never {
  return fail('bad-format', `The format given to sprintf() ${problem}`, hint);
}

class FormatReader {
  offset = 0;
  readonly #format: string;
  readonly #args: List;
  #used = 0;
  #style: string | undefined;

  constructor(format: string, args: List) {
    this.#format = format;
    this.#args = args;
  }

  /** Reads the directive that starts at `start`, and gives its text. */
  expand(start: number): string {
    this.offset = start;
    let flags = '';
    let width: number | undefined;
    let precision: number | undefined;
    let value: Value | undefined;
    for (;;) {
      const part = this.#nextPart();
      const first = part[0];
      const named = part.length > 1 && (first === '<' || first === '{');
      if (named || /^\d+\$/.test(part)) {
        if (value !== undefined) badFormat('chooses two values in one directive');
        value = named ? this.#named(part.slice(1, -1)) : this.#numbered(part);
        if (first === '{') return fitText(rubyToS(value), { flags, width: width ?? 0, precision, letter: 's' });
      } else if ('-+ #0'.includes(first)) {
        if (width !== undefined || precision !== undefined) badFormat('has a flag after a width or precision');
        flags += first;
      } else if (first === '.') {
        if (precision !== undefined) badFormat('has two precisions in one directive');
        precision = part[1] === '*' ? this.#starred(part.slice(2)) : Number(part.slice(1));
      } else if (first === '*' || (first >= '1' && first <= '9')) {
        if (width !== undefined || precision !== undefined) badFormat('has a width after a width or precision');
        width = first === '*' ? this.#starred(part.slice(1)) : Number(part);
        if (width < 0) flags += '-';
      } else if ('%\n\0'.includes(first)) {
        if (flags || width !== undefined || precision !== undefined) badFormat('has flags on a percent sign');
        return first === '%' ? first : `%${first}`;
      } else {
        if (precision !== undefined && precision < 0) precision = undefined;
        const directive = { flags, width: Math.abs(width ?? 0), precision, letter: first };
        return formatArgument(value === undefined ? this.#next() : value, directive);
      }
    }
  }

  #nextPart(): string {
    PART.lastIndex = this.offset;
    const part = PART.exec(this.#format)?.[0] ?? badFormat('ends inside a directive', "Write '%%' for a percent sign");
    this.offset += part.length;
    return part;
  }

  #starred(position: string): number {
    const value = position ? this.#numbered(position) : this.#next();
    return isNumeric(value)
      ? Math.trunc(toNumber(value))
      : badFormat(`needs a number for '*', not ${describeKind(value)}`);
  }

  #next(): Value {
    this.#useStyle('sequential');
    return this.#at(this.#used++);
  }

  #numbered(position: string): Value {
    this.#useStyle('numbered');
    return this.#at(Number.parseInt(position, 10) - 1);
  }

  #named(name: string): Value {
    this.#useStyle('named');
    const [hash] = this.#args;
    if (this.#args.length !== 1 || !(hash instanceof Hash)) badFormat('names its values, so it needs exactly one Hash');
    const value = hash.get(name);
    return value === undefined ? badFormat(`names ${quoteString(name)}, which the Hash does not have`) : value;
  }

  #at(index: number): Value {
    const value = this.#args[index];
    return value === undefined ? badFormat(`needs value ${index + 1}, but was given ${this.#args.length}`) : value;
  }

  #useStyle(style: string): void {
    this.#style ??= style;
    if (this.#style !== style) badFormat(`mixes ${this.#style} and ${style} directives`);
  }
}

function formatArgument(value: Value, directive: Directive): string {
  const { letter } = directive;
  if (letter === 's') return fitText(rubyToS(value), directive);
  if (letter === 'p') return fitText(rubyInspect(value), directive);
  if (letter === 'c') return pad(characterFor(value), directive);
  if ('diuxXobB'.includes(letter)) return formatInteger(wholeNumber(value) ?? notNumber(value, letter), directive);
  if (!'feEgGaA'.includes(letter)) badFormat(`has the unknown directive ${quoteString(`%${letter}`)}`);
  if (letter === 'f' && isInteger(value))
    return formatFloat(value, { ...directive, flags: directive.flags.replaceAll('#', '') });
  return formatFloat(realNumber(value) ?? notNumber(value, letter), directive);
}

function wholeNumber(value: Value): Integer | undefined {
  if (typeof value === 'string') return readRubyInteger(value);
  if (value instanceof Float) return truncate(value.value);
  return isInteger(value) ? value : undefined;
}

function realNumber(value: Value): number | undefined {
  if (typeof value === 'string') return readRubyFloat(value);
  return isNumeric(value) ? toNumber(value) : undefined;
}

function notNumber(value: Value, letter: string): never {
  const found = typeof value === 'string' ? 'a String that does not spell one' : describeKind(value);
  return badFormat(`needs a number for '%${letter}', not ${found}`);
}

/** What `%c` gives: the character with this code point, or a string's only character. */
export function characterFor(value: Value): string {
  if (typeof value === 'string' && /^.$/su.test(value)) return value;
  const code = isNumeric(value) ? Math.trunc(toNumber(value)) : -1;
  if (code >= 0 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff)) return String.fromCodePoint(code);
  return fail('bad-format', "The format '%c' needs a Unicode code point or one character");
}
