import { budget } from '../values/budget.ts';
import { Deferred } from '../values/deferred.ts';
import { Hash } from '../values/hash.ts';
import { isList, type Value } from '../values/value.ts';
import { ArrayType, CollectionType, HashType, isOptionalMember, StructType, TupleType } from './collections.ts';
import { EnumType } from './scalars.ts';
import { type PuppetType, unalias } from './type.ts';
import { NotUndefType, OptionalType, VariantType } from './unions.ts';

/**
 * As `isInstance`, with the leniency that Puppet shows to the parameters of templates and classes alone. A Deferred
 * stands in for the value that it will give.
 */
export function fitsTemplateParameter(type: PuppetType, value: Value): boolean {
  return type.isInstance(value) || value instanceof Deferred || fitsLoosely(type, value, false);
}

/**
 * A bare `Optional` or `Variant` takes any value, a `Collection` may have any size, and `within` a collection a bare
 * `Enum` takes any String.
 */
function fitsLoosely(declared: PuppetType, value: Value, within: boolean): boolean {
  budget.step();
  const type = unalias(declared);
  if (type instanceof NotUndefType) return value !== null && fitsLoosely(type.type, value, within);
  if (type instanceof OptionalType) {
    return value === null || !type.type || (!isBareVariant(type.type) && fitsLoosely(type.type, value, within));
  }
  if (type instanceof VariantType) {
    return isBareVariant(declared) || type.types.some((branch) => fitsLoosely(branch, value, within));
  }
  if (type instanceof EnumType && type.values.length === 0) return within && typeof value === 'string';
  if (type instanceof CollectionType || type instanceof StructType) return collectionFitsLoosely(type, value);
  return type.isInstance(value);
}

function isBareVariant(type: PuppetType): boolean {
  return type instanceof VariantType && type.types.length === 0;
}

function collectionFitsLoosely(type: CollectionType | StructType, value: Value): boolean {
  const fits = (part: PuppetType, item: Value): boolean => fitsLoosely(part, item, true);
  if (type instanceof StructType) {
    if (!(value instanceof Hash) || !value.keys().every((key) => type.member(key))) return false;
    return type.members.every((member) => {
      const item = value.get(member.name);
      return item === undefined ? isOptionalMember(member) : fits(member.type, item);
    });
  }
  if (type instanceof HashType) {
    if (!(value instanceof Hash) || !type.size.has(value.size)) return false;
    return value.entries().every(([key, item]) => fits(type.key, key) && fits(type.value, item));
  }
  if (type instanceof ArrayType || type instanceof TupleType) {
    if (!isList(value) || !type.size.has(value.length)) return false;
    return value.every((item, index) => fits(type instanceof ArrayType ? type.element : type.typeAt(index), item));
  }
  return isList(value) || value instanceof Hash;
}
