import { budget } from '../values/budget.ts';
import { Hash, KnownKey } from '../values/hash.ts';
import { LIST_KIND } from '../values/kinds.ts';
import { quoteString } from '../values/quote.ts';
import { joinTexts } from '../values/text.ts';
import { isList, type List, type Value } from '../values/value.ts';
import { ANY, UNIT } from './plain.ts';
import { ANY_SIZE, exactly, Range, type Size, sizeParameters } from './range.ts';
import { STRING } from './scalars.ts';
import { type Expansion, isAssignable, PuppetType } from './type.ts';
import { TypeTest } from './type-test.ts';

/** No test is needed for `Any`. */
function testOf(type: PuppetType): TypeTest | undefined {
  return type === ANY ? undefined : new TypeTest(type);
}

function allFit(test: TypeTest | undefined, values: List): boolean {
  if (!test) return true;
  budget.step(values.length);
  for (let index = 0; index < values.length; index++) if (!test.passes(values[index])) return false;
  return true;
}

export class CollectionType extends PuppetType {
  readonly name: string = 'Collection';
  readonly size: Size;

  constructor(size: Size = ANY_SIZE) {
    super();
    this.size = size;
  }

  isInstance(value: Value): boolean {
    return isList(value) ? this.size.has(value.length) : value instanceof Hash && this.size.has(value.size);
  }

  covers(other: PuppetType): boolean {
    if (other instanceof StructType) return this.size.has(other.members.length);
    return other instanceof CollectionType && this.size.covers(other.size);
  }

  override generalize(): PuppetType {
    return new CollectionType();
  }

  override parameters(): List {
    return sizeParameters(this.size);
  }

  protected withSize(types: readonly PuppetType[]): List {
    if (this.size.max === 0) return [0, 0];
    return this.size === ANY_SIZE && types.every((type) => type === ANY)
      ? []
      : [...types, ...sizeParameters(this.size)];
  }
}

export class ArrayType extends CollectionType {
  override readonly name = 'Array';
  readonly element: PuppetType;
  readonly #elementTest: TypeTest | undefined;

  constructor(element: PuppetType = ANY, size?: Size) {
    super(size);
    this.element = element;
    this.#elementTest = testOf(element);
  }

  override isInstance(value: Value): boolean {
    return isList(value) && this.size.has(value.length) && allFit(this.#elementTest, value);
  }

  override wholeKinds(): number {
    return this.element === ANY && this.size === ANY_SIZE ? LIST_KIND : 0;
  }

  override covers(other: PuppetType): boolean {
    if (!(other instanceof ArrayType || other instanceof TupleType) || !this.size.covers(other.size)) return false;
    if (other.size.max === 0) return true;
    if (other instanceof ArrayType) return isAssignable(this.element, other.element);
    return other.types.every((type) => isAssignable(this.element, type));
  }

  override generalize(): PuppetType {
    return new ArrayType(this.element.generalize());
  }

  override parameters(): List {
    return this.withSize([this.element]);
  }
}

export class TupleType extends CollectionType {
  override readonly name = 'Tuple';
  readonly types: readonly PuppetType[];
  readonly #sized: boolean;

  constructor(types: readonly PuppetType[], size?: Size) {
    super(size ?? (types.length > 0 ? exactly(types.length) : ANY_SIZE));
    this.types = types;
    this.#sized = size !== undefined;
  }

  /** The last type stands for all later elements. */
  typeAt(index: number): PuppetType {
    return this.types.length === 0 ? ANY : this.types[Math.min(index, this.types.length - 1)];
  }

  override isInstance(value: Value): boolean {
    if (!isList(value) || !this.size.has(value.length)) return false;
    budget.step(value.length);
    for (let index = 0; index < value.length; index++) if (!this.typeAt(index).isInstance(value[index])) return false;
    return true;
  }

  override covers(other: PuppetType): boolean {
    if (!(other instanceof ArrayType || other instanceof TupleType) || !this.size.covers(other.size)) return false;
    if (other.size.max === 0) return true;
    if (other instanceof ArrayType) {
      return this.types.slice(0, other.size.max).every((type) => isAssignable(type, other.element));
    }
    if (other.types.length === 0) return this.types.length === 0;
    return other.types.every((type, index) => isAssignable(this.typeAt(index), type));
  }

  override generalize(): PuppetType {
    const types = this.types.map((type) => type.generalize());
    return new TupleType(types, this.#sized ? this.size : undefined);
  }

  override parameters(): List {
    return this.#sized ? [...this.types, ...this.size.parameters()] : this.types;
  }
}

export class HashType extends CollectionType {
  override readonly name = 'Hash';
  readonly key: PuppetType;
  readonly value: PuppetType;

  constructor(key: PuppetType = ANY, value: PuppetType = ANY, size?: Size) {
    super(size);
    this.key = key;
    this.value = value;
  }

  override isInstance(value: Value): boolean {
    if (!(value instanceof Hash) || !this.size.has(value.size)) return false;
    return allFit(testOf(this.key), value.keys()) && allFit(testOf(this.value), value.values());
  }

  override covers(other: PuppetType): boolean {
    if (!super.covers(other)) return false;
    if (other instanceof StructType)
      return other.members.every(({ name, type }) => this.key.isInstance(name) && isAssignable(this.value, type));
    if (!(other instanceof HashType)) return false;
    return other.size.max === 0 || (isAssignable(this.key, other.key) && isAssignable(this.value, other.value));
  }

  override generalize(): PuppetType {
    return this.size.max === 0 ? this : new HashType(this.key.generalize(), this.value.generalize());
  }

  override parameters(): List {
    return this.withSize([this.key, this.value]);
  }
}

export interface StructMember {
  readonly name: string;
  readonly type: PuppetType;
  /** From `Optional['name']` or `NotUndef['name']`. Otherwise the key may be left out if its type allows undef. */
  readonly optional?: boolean;
}

export function isOptionalMember(member: StructMember): boolean {
  return member.optional ?? member.type.isInstance(null);
}

export class StructType extends PuppetType {
  readonly name = 'Struct';
  readonly members: readonly StructMember[];
  readonly #checks: readonly { readonly key: KnownKey; readonly test: TypeTest }[];

  constructor(members: readonly StructMember[]) {
    super();
    this.members = members;
    this.#checks = members.map(({ name, type }) => ({ key: new KnownKey(name), test: new TypeTest(type) }));
  }

  /** Worked out on demand, because a member's type may be an alias that is still being defined. */
  get size(): Size {
    return new Range(this.members.filter((member) => !isOptionalMember(member)).length, this.members.length);
  }

  member(name: Value): StructMember | undefined {
    return this.members.find((member) => member.name === name);
  }

  isInstance(value: Value): boolean {
    if (!(value instanceof Hash)) return false;
    let found = 0;
    for (let index = 0; index < this.#checks.length; index++) {
      const { key, test } = this.#checks[index];
      const item = value.getKnown(key);
      if (item === undefined ? !isOptionalMember(this.members[index]) : !test.passes(item)) return false;
      if (item !== undefined) found++;
    }
    return found === value.size;
  }

  covers(other: PuppetType): boolean {
    if (other instanceof HashType) {
      const required = this.members.filter((member) => !isOptionalMember(member));
      if (!this.size.covers(other.size) || !required.every(({ type }) => isAssignable(type, other.value))) return false;
      return required.length === 0 || isAssignable(STRING, other.key);
    }
    if (!(other instanceof StructType) || !other.members.every(({ name }) => this.member(name))) return false;
    return this.members.every((own) => {
      const theirs = other.member(own.name);
      if (!theirs) return isOptionalMember(own);
      return (isOptionalMember(own) || !isOptionalMember(theirs)) && isAssignable(own.type, theirs.type);
    });
  }

  override generalize(): PuppetType {
    return new StructType(this.members.map((member) => ({ ...member, type: member.type.generalize() })));
  }

  override identity(): string {
    const textOf = ({ name, type, optional }: StructMember) => `${quoteString(name)} ${optional} ${type.identity()}`;
    return `Struct(${joinTexts(this.members, textOf, ',')})`;
  }

  override print(expansion?: Expansion): string {
    if (this.members.length === 0) return this.name;
    const textOf = (member: StructMember) => `${printKey(member)} => ${member.type.print(expansion)}`;
    return `Struct[{${joinTexts(this.members, textOf, ', ')}}]`;
  }
}

function printKey({ name, type, optional }: StructMember): string {
  if (optional === undefined || optional === type.isInstance(null)) return quoteString(name);
  return `${optional ? 'Optional' : 'NotUndef'}[${quoteString(name)}]`;
}

export const EMPTY_ARRAY_TYPE: ArrayType = new ArrayType(UNIT, exactly(0));
export const EMPTY_HASH_TYPE: HashType = new HashType(UNIT, UNIT, exactly(0));
