// Types whose one parameter describes what their values hold.

import { Sensitive } from '../values/sensitive.ts';
import { Sequence } from '../values/sequence.ts';
import type { List, Value } from '../values/value.ts';
import { ArrayType, HashType, StructType, TupleType } from './collections.ts';
import { inferType } from './infer.ts';
import { elementsOf } from './iteration.ts';
import { iteratedType } from './iterator.ts';
import { ANY, unlessAny } from './plain.ts';
import { exactly } from './range.ts';
import { EnumType, INTEGER, IntegerType, STRING, StringType } from './scalars.ts';
import { isAssignable, PuppetType } from './type.ts';
import { variantOf } from './unions.ts';

export abstract class WrapperType extends PuppetType {
  readonly type: PuppetType;

  constructor(type: PuppetType = ANY) {
    super();
    this.type = type;
  }

  /** A type of the same kind around another parameter. */
  around(type: PuppetType): WrapperType {
    return Reflect.construct(this.constructor, [type]);
  }

  covers(other: PuppetType): boolean {
    return other instanceof WrapperType && other.name === this.name && isAssignable(this.type, other.type);
  }

  override generalize(): PuppetType {
    return this.around(this.type.generalize());
  }

  override parameters(): List {
    return unlessAny(this.type);
  }
}

export class TypeType extends WrapperType {
  readonly name = 'Type';
  readonly #bare: boolean;

  constructor(type?: PuppetType) {
    super(type);
    this.#bare = type === undefined;
  }

  override parameters(): List {
    return this.#bare ? [] : [this.type];
  }

  isInstance(value: Value): boolean {
    return value instanceof PuppetType && (this.type === ANY || isAssignable(this.type, value));
  }
}

export class SensitiveType extends WrapperType {
  readonly name = 'Sensitive';

  isInstance(value: Value): boolean {
    return value instanceof Sensitive && this.type.isInstance(value.unwrap());
  }
}

export class IteratorType extends WrapperType {
  readonly name = 'Iterator';

  isInstance(value: Value): boolean {
    return value instanceof Sequence && (this.type === ANY || isAssignable(this.type, iteratedType(value)));
  }
}

export class IterableType extends WrapperType {
  readonly name = 'Iterable';

  isInstance(value: Value): boolean {
    // Puppet judges by the type that the elements have in common, not element by element.
    return elementsOf(value) !== undefined && (this.type === ANY || this.covers(inferType(value, 'reduced')));
  }

  override covers(other: PuppetType): boolean {
    const element = elementTypeOf(other);
    return element !== undefined && isAssignable(this.type, element);
  }
}

function elementTypeOf(type: PuppetType): PuppetType | undefined {
  if (type instanceof ArrayType) return type.element;
  if (type instanceof TupleType) return type.types.length > 0 ? variantOf(type.types) : ANY;
  if (type instanceof HashType) return new TupleType([type.key, type.value]);
  if (type instanceof StructType) return new TupleType([STRING, variantOf(type.members.map((each) => each.type))]);
  if (type instanceof IterableType || type instanceof IteratorType) return type.type;
  if (type instanceof IntegerType) return INTEGER;
  if (type instanceof StringType || type instanceof EnumType) return new StringType(exactly(1));
  if (type instanceof TypeType) {
    const held = type.type;
    return held instanceof EnumType || (held instanceof IntegerType && held.isFinite) ? held : undefined;
  }
  return type.name === 'Collection' ? ANY : undefined;
}
