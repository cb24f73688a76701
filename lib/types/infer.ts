import { budget } from '../values/budget.ts';
import { Hash } from '../values/hash.ts';
import { Float, isInteger } from '../values/numbers.ts';
import { Regexp } from '../values/regexp/regexp.ts';
import type { RichValue } from '../values/rich.ts';
import { SemVer } from '../values/semver.ts';
import { Sensitive } from '../values/sensitive.ts';
import { Sequence } from '../values/sequence.ts';
import { isList, type List, type Value } from '../values/value.ts';
import { ResourceType } from './catalog.ts';
import { ArrayType, EMPTY_ARRAY_TYPE, EMPTY_HASH_TYPE, HashType, StructType, TupleType } from './collections.ts';
import { DATA, NUMERIC, RICH_DATA, SCALAR, SCALAR_DATA } from './families.ts';
import { iteratedType } from './iterator.ts';
import { builtinType } from './names.ts';
import { ANY, UNDEF, UNIT } from './plain.ts';
import { exactly, Range } from './range.ts';
import { BooleanType, EnumType, FloatType, IntegerType, listedStrings, RegexpType, StringType } from './scalars.ts';
import { SemVerType } from './semver.ts';
import { isAssignable, PuppetType } from './type.ts';
import { variantOf } from './unions.ts';
import { IteratorType, SensitiveType, TypeType } from './wrappers.ts';

export type Fidelity = 'detailed' | 'reduced' | 'generalized';

/** As Puppet's `type` function. */
export function inferType(value: Value, fidelity: Fidelity = 'detailed'): PuppetType {
  if (fidelity === 'detailed') return detailed(value);
  return fidelity === 'reduced' ? reduced(value) : reduced(value).generalize();
}

function detailed(value: Value): PuppetType {
  budget.step();
  if (isList(value) && value.length > 0) return new TupleType(value.map(detailed));
  if (value instanceof SemVer) return narrowed(value);
  if (!(value instanceof Hash) || value.size === 0) return reduced(value);
  const keys = value.keys();
  const types = value.values().map(detailed);
  if (keys.every((key): key is string => typeof key === 'string' && key !== '')) {
    return new StructType(keys.map((name, index) => ({ name, type: types[index], optional: false })));
  }
  return new HashType(variantOf(keys.map(detailed)), variantOf(types), exactly(value.size));
}

function reduced(value: Value): PuppetType {
  budget.step();
  if (value === null) return UNDEF;
  if (typeof value === 'string') return new StringType(value);
  if (typeof value === 'boolean') return new BooleanType(value);
  if (isInteger(value)) return new IntegerType(new Range(value, value));
  if (isList(value))
    return value.length === 0 ? EMPTY_ARRAY_TYPE : new ArrayType(commonTo(value), exactly(value.length));
  if (value instanceof Hash) {
    if (value.size === 0) return EMPTY_HASH_TYPE;
    return new HashType(commonTo(value.keys()), commonTo(value.values()), exactly(value.size));
  }
  if (value instanceof Float) return new FloatType(new Range(value.value, value.value));
  if (value instanceof Regexp) return new RegexpType(value);
  if (value instanceof PuppetType) return new TypeType(value);
  if (value instanceof Sensitive) return new SensitiveType(reduced(value.unwrap()).generalize());
  if (value instanceof Sequence) return new IteratorType(iteratedType(value));
  return value instanceof SemVer ? new SemVerType() : narrowed(value);
}

function narrowed(value: RichValue): PuppetType {
  return builtinType(value.typeName)?.narrowedTo?.(value) ?? builtinType(value.typeName) ?? ANY;
}

function commonTo(values: List): PuppetType {
  return values.length === 0 ? UNIT : values.map(reduced).reduce(commonType);
}

function commonType(left: PuppetType, right: PuppetType): PuppetType {
  if (left === UNDEF || left === UNIT) return right;
  if (right === UNDEF || isAssignable(left, right)) return left;
  if (isAssignable(right, left)) return right;
  return (
    commonOfOneKind(left, right) ??
    [NUMERIC, SCALAR_DATA, SCALAR, DATA, RICH_DATA].find(
      (each) => isAssignable(each, left) && isAssignable(each, right),
    ) ??
    ANY
  );
}

function commonOfOneKind(left: PuppetType, right: PuppetType): PuppetType | undefined {
  if (left instanceof ArrayType && right instanceof ArrayType)
    return new ArrayType(commonType(left.element, right.element));
  if (left instanceof HashType && right instanceof HashType) {
    return new HashType(commonType(left.key, right.key), commonType(left.value, right.value));
  }
  if (left instanceof IntegerType && right instanceof IntegerType) return new IntegerType(left.range.span(right.range));
  if (left instanceof FloatType && right instanceof FloatType) return new FloatType(left.range.span(right.range));
  if (left instanceof TypeType && right instanceof TypeType) return new TypeType(commonType(left.type, right.type));
  if (left instanceof ResourceType && right instanceof ResourceType) {
    return new ResourceType(left.name === right.name ? left.name : undefined);
  }
  if (left instanceof RegexpType && right instanceof RegexpType) return new RegexpType();
  const ours = listedStrings(left);
  const theirs = listedStrings(right);
  if (!ours || !theirs) return undefined;
  budget.step(ours.length);
  return new EnumType([...ours, ...theirs]);
}
