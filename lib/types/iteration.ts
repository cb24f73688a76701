import { charactersOf } from '../values/characters.ts';
import { Hash } from '../values/hash.ts';
import { integer, isInteger } from '../values/numbers.ts';
import { Sequence } from '../values/sequence.ts';
import { isList, type Value } from '../values/value.ts';
import { EnumType, IntegerType } from './scalars.ts';
import { PuppetType, unalias } from './type.ts';

/** The elements of any Iterable value. */
export function elementsOf(value: Value): Sequence | undefined {
  if (value instanceof Sequence) return value;
  if (isList(value)) return indexed(value);
  if (typeof value === 'string') return indexed(charactersOf(value));
  if (value instanceof Hash) {
    const keys = value.keys();
    const values = value.values();
    return new Sequence(keys.length, (index) => [keys[index], values[index]], true);
  }
  if (isInteger(value)) return value < 0 ? undefined : new Sequence(Number(value), (index) => index);
  const type = value instanceof PuppetType ? unalias(value) : undefined;
  if (type instanceof EnumType) return indexed(type.values);
  if (!(type instanceof IntegerType && type.isFinite)) return undefined;
  const { min, max } = type.range;
  const length = Number(BigInt(max) - BigInt(min)) + 1;
  if (typeof min === 'number' && typeof max === 'number') return new Sequence(length, (index) => min + index);
  return new Sequence(length, (index) => integer(BigInt(min) + BigInt(index)));
}

function indexed(items: ArrayLike<Value>): Sequence {
  return new Sequence(items.length, (index) => items[index]);
}
