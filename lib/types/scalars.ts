import { characterCount, compareStrings, foldAsciiCase } from '../values/characters.ts';
import { BOOLEAN_KIND, STRING_KIND } from '../values/kinds.ts';
import { Float } from '../values/numbers.ts';
import { Regexp } from '../values/regexp/regexp.ts';
import type { List, Value } from '../values/value.ts';
import { ANY_SIZE, exactly, type Range, type Size, sizeParameters, UNBOUNDED } from './range.ts';
import { PuppetType } from './type.ts';

export class BooleanType extends PuppetType {
  readonly name = 'Boolean';
  readonly value: boolean | undefined;

  constructor(value?: boolean) {
    super();
    this.value = value;
  }

  isInstance(value: Value): boolean {
    return this.value === undefined ? typeof value === 'boolean' : value === this.value;
  }

  override wholeKinds(): number {
    return this.value === undefined ? BOOLEAN_KIND : 0;
  }

  covers(other: PuppetType): boolean {
    return other instanceof BooleanType && (this.value === undefined || this.value === other.value);
  }

  override generalize(): PuppetType {
    return BOOLEAN;
  }

  override parameters(): List {
    return this.value === undefined ? [] : [this.value];
  }
}

export class IntegerType extends PuppetType {
  readonly name = 'Integer';
  readonly range: Range;

  constructor(range: Range) {
    super();
    this.range = range;
  }

  get isFinite(): boolean {
    return this.range.min !== -Infinity && this.range.max !== Infinity;
  }

  isInstance(value: Value): boolean {
    return (typeof value === 'number' || typeof value === 'bigint') && this.range.has(value);
  }

  covers(other: PuppetType): boolean {
    return other instanceof IntegerType && this.range.covers(other.range);
  }

  override generalize(): PuppetType {
    return INTEGER;
  }

  override parameters(): List {
    return this.range.parameters();
  }
}

export class FloatType extends PuppetType {
  readonly name = 'Float';
  readonly range: Range<number>;

  constructor(range: Range<number>) {
    super();
    this.range = range;
  }

  isInstance(value: Value): boolean {
    return value instanceof Float && this.range.has(value.value);
  }

  covers(other: PuppetType): boolean {
    return other instanceof FloatType && this.range.covers(other.range);
  }

  override generalize(): PuppetType {
    return FLOAT;
  }

  override parameters(): List {
    return this.range.parameters((bound) => new Float(bound));
  }
}

export class StringType extends PuppetType {
  readonly name = 'String';
  readonly size: Size;
  /** The one string that fits: in an inferred type, and in `Optional['name']`. It is not printed. */
  readonly value: string | undefined;

  constructor(sizeOrValue: Size | string) {
    super();
    this.size = typeof sizeOrValue === 'string' ? exactly(characterCount(sizeOrValue)) : sizeOrValue;
    this.value = typeof sizeOrValue === 'string' ? sizeOrValue : undefined;
  }

  isInstance(value: Value): boolean {
    if (typeof value !== 'string') return false;
    if (this.value !== undefined) return value === this.value;
    // A character is one or two units, so counting is rarely needed.
    const { size } = this;
    return (value.length <= size.max && (value.length + 1) >> 1 >= size.min) || size.has(characterCount(value));
  }

  override wholeKinds(): number {
    return this.size === ANY_SIZE ? STRING_KIND : 0;
  }

  covers(other: PuppetType): boolean {
    const listed = listedStrings(other);
    if (listed) return listed.every((each) => this.isInstance(each));
    if (other instanceof StringType) return this.value === undefined && this.size.covers(other.size);
    return isStringLike(other) && this.size.covers(ANY_SIZE);
  }

  override generalize(): PuppetType {
    return STRING;
  }

  override identity(): string {
    return this.value === undefined ? super.identity() : JSON.stringify(this.value);
  }

  override parameters(): List {
    return this.value === undefined ? sizeParameters(this.size) : [];
  }
}

export class EnumType extends PuppetType {
  readonly name = 'Enum';
  readonly values: readonly string[];
  readonly ignoresCase: boolean;
  readonly #members: ReadonlySet<string>;

  constructor(values: readonly string[], ignoresCase = false) {
    super();
    this.#members = new Set(ignoresCase ? values.map(foldAsciiCase) : values);
    this.values = [...new Set(values)].sort(compareStrings);
    this.ignoresCase = ignoresCase;
  }

  isInstance(value: Value): boolean {
    return typeof value === 'string' && this.#members.has(this.ignoresCase ? foldAsciiCase(value) : value);
  }

  covers(other: PuppetType): boolean {
    if (this.values.length === 0) return isStringLike(other);
    if (other instanceof EnumType && other.ignoresCase && !this.ignoresCase) return false;
    return listedStrings(other)?.every((each) => this.isInstance(each)) ?? false;
  }

  override generalize(): PuppetType {
    if (this.values.length === 0) return this;
    const sizes = this.values.map((value) => exactly(characterCount(value)));
    return new StringType(sizes.reduce((all, size) => all.span(size)));
  }

  override parameters(): List {
    return this.ignoresCase ? [...this.values, true] : this.values;
  }
}

export class PatternType extends PuppetType {
  readonly name = 'Pattern';
  readonly patterns: readonly Regexp[];

  constructor(patterns: readonly Regexp[]) {
    super();
    this.patterns = patterns;
  }

  isInstance(value: Value): boolean {
    if (typeof value !== 'string') return false;
    for (const pattern of this.patterns) if (pattern.test(value)) return true;
    return this.patterns.length === 0;
  }

  covers(other: PuppetType): boolean {
    if (this.patterns.length === 0) return isStringLike(other);
    if (other instanceof PatternType) {
      const sources = new Set(this.patterns.map(({ source }) => source));
      return other.patterns.length === sources.size && other.patterns.every(({ source }) => sources.has(source));
    }
    return listedStrings(other)?.every((each) => this.isInstance(each)) ?? false;
  }

  override parameters(): List {
    return this.patterns;
  }
}

export class RegexpType extends PuppetType {
  readonly name = 'Regexp';
  readonly regexp: Regexp | undefined;

  constructor(regexp?: Regexp) {
    super();
    this.regexp = regexp;
  }

  isInstance(value: Value): boolean {
    return value instanceof Regexp && (!this.regexp || this.regexp.source === value.source);
  }

  covers(other: PuppetType): boolean {
    return other instanceof RegexpType && (!this.regexp || this.regexp.source === other.regexp?.source);
  }

  override parameters(): List {
    return this.regexp ? [this.regexp] : [];
  }
}

function isStringLike(type: PuppetType): boolean {
  return type instanceof StringType || type instanceof EnumType || type instanceof PatternType;
}

/** The strings that fit a type, when it names them one by one. */
export function listedStrings(type: PuppetType): readonly string[] | undefined {
  if (type instanceof EnumType) return type.values.length > 0 ? type.values : undefined;
  return type instanceof StringType && type.value !== undefined ? [type.value] : undefined;
}

export const BOOLEAN: BooleanType = new BooleanType();
export const INTEGER: IntegerType = new IntegerType(UNBOUNDED);
export const FLOAT: FloatType = new FloatType(UNBOUNDED);
export const STRING: StringType = new StringType(ANY_SIZE);
export const REGEXP: RegexpType = new RegexpType();
