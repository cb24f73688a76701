// Puppet's values stand for their Ruby forms as they are. These are the other objects that a template can hold.

import { budget } from '../../values/budget.ts';
import { compareStrings } from '../../values/characters.ts';
import { Hash } from '../../values/hash.ts';
import { Float } from '../../values/numbers.ts';
import { Regexp } from '../../values/regexp/regexp.ts';
import { RichValue } from '../../values/rich.ts';
import { isList, type List, type Value } from '../../values/value.ts';
import { decline } from './decline.ts';

class RubyObject extends RichValue {
  readonly typeName = 'Runtime';
  readonly name: string;

  constructor(name: string) {
    super();
    this.name = name;
  }

  toText(): string {
    return this.name;
  }
}

export class RubySymbol extends RubyObject {}
export class RubyClass extends RubyObject {}

export class Pattern extends RubyObject {
  readonly regexp: Regexp;

  /** `literal` has its slashes, and perhaps an `i`. */
  constructor(literal: string) {
    super('Regexp');
    // A named group assigns a local variable, and look-behinds have rules of their own.
    if (/\(\?[^:=!]/.test(literal)) decline('a special group');
    const source = literal.slice(1, literal.lastIndexOf('/'));
    this.regexp = Regexp.of(literal.endsWith('i') ? `(?i)${source}` : source);
  }
}

export class Range extends RubyObject {
  readonly first: number;
  readonly last: number;
  readonly excludesLast: boolean;

  constructor(first: number, last: number, excludesLast: boolean) {
    super('Range');
    this.first = first;
    this.last = last;
    this.excludesLast = excludesLast;
  }
}

export const SCOPE: Value = new RubyObject('scope');
/** What writing text gives. In Ruby it is the output, which goes on growing. */
export const OUTPUT: Value = new RubyObject('output');

export function classOf(value: Value): string {
  if (typeof value === 'string') return 'String';
  if (typeof value === 'boolean') return value ? 'TrueClass' : 'FalseClass';
  if (typeof value !== 'object') return 'Integer';
  if (value === null) return 'NilClass';
  if (isList(value)) return 'Array';
  if (value instanceof Hash) return 'Hash';
  if (value instanceof Float) return 'Float';
  return value instanceof RubySymbol ? 'Symbol' : decline(`a ${value.typeName}`);
}

export function isTrue(value: Value): boolean {
  // As conditions, a pattern matches `$_` and a range is a flip-flop.
  if (value instanceof Pattern || value instanceof Range) decline(`a ${value.name} as a condition`);
  return value !== null && value !== false;
}

export function toS(value: Value): string {
  if (typeof value === 'string') return value;
  if (value === null) return '';
  return value instanceof RubySymbol || value instanceof RubyClass ? value.name : inspect(value);
}

export function inspect(value: Value): string {
  budget.step();
  if (value === null) return 'nil';
  if (typeof value === 'string') {
    if (/[^ -~\n\t]/.test(value)) decline('inspect of an unusual character');
    budget.scan(value);
    return JSON.stringify(value).replace(/#(?=[{$@])/g, '\\#');
  }
  if (typeof value !== 'object') return `${value}`;
  if (isList(value)) return `[${joined(value, inspect, ', ')}]`;
  if (value instanceof Hash) return `{${joined(value.entries(), (pair) => joined(pair, inspect, '=>'), ', ')}}`;
  return value instanceof Float ? value.toText() : decline(`printing a ${value.typeName}`);
}

export function joined<Item>(items: readonly Item[], textOf: (item: Item) => string, separator: string): string {
  let text = '';
  budget.step(items.length);
  for (let at = 0; at < items.length; at++) text = budget.text(text + (at > 0 ? separator : '') + textOf(items[at]));
  return budget.keep(text);
}

/** Ruby's `==`. */
export function equals(left: Value, right: Value): boolean {
  budget.step();
  if (left instanceof RubyClass)
    return right instanceof RubyClass ? left.name === right.name : decline('== on a class');
  const kind = classOf(left);
  const otherKind = classOf(right);
  if (kind === 'Float' || otherKind === 'Float') decline('== on a Float');
  if (kind !== otherKind) return false;
  if (isList(left) && isList(right)) {
    return left.length === right.length && left.every((item, at) => equals(item, right[at]));
  }
  if (left instanceof Hash && right instanceof Hash) {
    const isShared = ([key, item]: List): boolean => right.has(asKey(key)) && equals(item, right.get(key) ?? null);
    return left.size === right.size && left.entries().every(isShared);
  }
  return kind === 'Symbol' ? toS(left) === toS(right) : left === right;
}

/** Ruby's `<=>`, where that gives a number. */
export function compare(left: Value, right: Value): number {
  budget.step();
  if (typeof left === 'string' && typeof right === 'string') return Math.sign(compareStrings(left, right));
  if (!isList(left) || !isList(right)) return Math.sign(asInteger(left) - asInteger(right));
  for (let at = 0; at < left.length && at < right.length; at++) {
    const order = compare(left[at], right[at]);
    if (order !== 0) return order;
  }
  return Math.sign(left.length - right.length);
}

export function asString(value: Value): string {
  return typeof value === 'string' ? value : decline('something other than a String');
}

export function asInteger(value: Value): number {
  return typeof value === 'number' ? value : decline('something other than an Integer');
}

/** WebAssembly's Ruby has 32 bits for these. */
export function asIndex(value: Value): number {
  return Math.abs(asInteger(value)) < 2 ** 30 ? asInteger(value) : decline('a large index');
}

export function asList(value: Value): List {
  return isList(value) ? value : decline('something other than an Array');
}

/** One for which `===` here is `eql?` there. */
export function asKey(value: Value): Value {
  return typeof value !== 'object' || value === null ? value : decline('an unusual key');
}
