import { fail } from '../../syntax/diagnostic.ts';
import { budget } from '../../values/budget.ts';
import { Hash, identityOf } from '../../values/hash.ts';
import { compareNumbers, isNumeric } from '../../values/numbers.ts';
import { isList, isTruthy, type List, type Value } from '../../values/value.ts';
import { findCiphertext } from './ciphertext.ts';

export interface DeepOptions {
  readonly knockoutPrefix: string | undefined;
  readonly mergeHashArrays: boolean;
  readonly sortArrays: boolean;
}

export function deepMerge(higher: Value, lower: Value, options: DeepOptions): Value {
  budget.step();
  if (options.knockoutPrefix === '') fail('wrong-merge', "knockout_prefix can't be empty");
  if (higher === null) return lower;
  if (!isTruthy(lower)) return higher;
  if (higher instanceof Hash) {
    if (lower instanceof Hash) return mergeHashes(higher, lower, options);
    return higher.size === 0 ? lower : higher;
  }
  if (isList(higher) && isList(lower)) return mergeLists(higher, lower, options);
  if (isList(higher)) return higher.filter((item) => !isKnockout(item, options));
  return isKnockout(higher, options) ? '' : higher;
}

function isKnockout(value: Value, { knockoutPrefix }: DeepOptions): value is string {
  return knockoutPrefix !== undefined && typeof value === 'string' && value.startsWith(knockoutPrefix);
}

function mergeHashes(higher: Hash, lower: Hash, options: DeepOptions): Hash {
  // A value with nothing under it is merged with itself, which sorts it and drops its knockouts and repeats.
  return lower.merge(
    higher.mapValues((value, key) => {
      const under = lower.get(key) ?? null;
      if (isTruthy(under)) return deepMerge(value, under, options);
      return deepMerge(value, isList(value) ? [...value] : value, options);
    }),
  );
}

function mergeLists(higher: List, lower: List, options: DeepOptions): List {
  const { knockoutPrefix } = options;
  budget.step(higher.length + lower.length);
  const knockouts = higher.filter((item) => isKnockout(item, options));
  const removed = new Set<Value>(knockouts.flatMap((item) => [item, item.slice(knockoutPrefix?.length)]));
  const kept = removed.has(knockoutPrefix ?? null) ? [] : lower.filter((item) => !removed.has(item));
  // Inside a hash that is merged with itself, a list's knockouts remove its own items too.
  const added = higher === lower ? kept : higher.filter((item) => !isKnockout(item, options));
  let merged: Value[];
  if (options.mergeHashArrays && [...kept, ...added].every((item) => item instanceof Hash)) {
    merged = [
      ...kept.map((item, index) => deepMerge(added[index] ?? null, item, options)),
      ...added.slice(kept.length),
    ];
  } else {
    merged = [...new Map([...kept, ...added].map((item) => [identityOf(item), item])).values()];
  }
  return options.sortArrays ? merged.sort(compare) : merged;
}

function compare(left: Value, right: Value): number {
  if (typeof left === 'string' && typeof right === 'string')
    return Buffer.compare(Buffer.from(left), Buffer.from(right));
  if (isNumeric(left) && isNumeric(right)) return compareNumbers(left, right);
  if (isList(left) && isList(right)) {
    for (let index = 0; index < Math.min(left.length, right.length); index++) {
      const order = compare(left[index], right[index]);
      if (order !== 0) return order;
    }
    return left.length - right.length;
  }
  findCiphertext([left, right])?.refuse('A value to sort');
  if (identityOf(left) === identityOf(right)) return 0;
  return fail('wrong-merge', "sort_merged_arrays met items that can't be put in order");
}
