import type { List, Value } from '../values/value.ts';
import { ANY, UNDEF, unlessAny } from './plain.ts';
import { StringType } from './scalars.ts';
import { isAssignable, PuppetType } from './type.ts';

export class VariantType extends PuppetType {
  readonly name = 'Variant';
  readonly types: readonly PuppetType[];

  constructor(types: readonly PuppetType[]) {
    super();
    this.types = types;
  }

  isInstance(value: Value): boolean {
    for (const type of this.types) if (type.isInstance(value)) return true;
    return false;
  }

  covers(other: PuppetType): boolean {
    return this.types.some((type) => isAssignable(type, other));
  }

  override alternatives(): readonly PuppetType[] | undefined {
    return this.types.length > 0 ? this.types : undefined;
  }

  override generalize(): PuppetType {
    return variantOf(this.types.map((type) => type.generalize()));
  }

  override parameters(): List {
    return this.types;
  }
}

/** A Variant of the distinct types, or the type itself when there is only one. */
export function variantOf(types: readonly PuppetType[]): PuppetType {
  const flat = types.flatMap((type) => (type instanceof VariantType ? type.types : [type]));
  const distinct = [...new Map(flat.map((type) => [type.identity(), type])).values()];
  return distinct.length === 1 ? distinct[0] : new VariantType(distinct);
}

function nameOrType(type: PuppetType): Value {
  return type instanceof StringType ? (type.value ?? type) : type;
}

export class OptionalType extends PuppetType {
  readonly name = 'Optional';
  /** Absent in a bare `Optional`, which only undef fits. */
  readonly type: PuppetType | undefined;

  constructor(type?: PuppetType) {
    super();
    this.type = type;
  }

  isInstance(value: Value): boolean {
    return value === null || (this.type?.isInstance(value) ?? false);
  }

  covers(other: PuppetType): boolean {
    return other === UNDEF || !this.type || isAssignable(this.type, other);
  }

  override alternatives(): readonly PuppetType[] | undefined {
    return this.type ? [UNDEF, this.type] : [UNDEF];
  }

  override generalize(): PuppetType {
    return new OptionalType(this.type?.generalize());
  }

  override parameters(): List {
    return this.type ? [nameOrType(this.type)] : [];
  }
}

export class NotUndefType extends PuppetType {
  readonly name = 'NotUndef';
  readonly type: PuppetType;

  constructor(type: PuppetType = ANY) {
    super();
    this.type = type;
  }

  isInstance(value: Value): boolean {
    return value !== null && this.type.isInstance(value);
  }

  covers(other: PuppetType): boolean {
    return !other.isInstance(null) && isAssignable(this.type, other);
  }

  override alternatives(): readonly PuppetType[] | undefined {
    return this.type.isInstance(null) ? undefined : [this.type];
  }

  override generalize(): PuppetType {
    return new NotUndefType(this.type.generalize());
  }

  override parameters(): List {
    return unlessAny(this.type).map(nameOrType);
  }
}

/** The types that a value is checked against as a whole, one level down. */
export function branchesOf(type: PuppetType): readonly PuppetType[] | undefined {
  if (type instanceof VariantType) return type.types;
  if (type instanceof OptionalType || type instanceof NotUndefType) return type.type && [type.type];
  return undefined;
}
