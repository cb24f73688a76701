import { budget } from '../../../values/budget.ts';
import { Hash } from '../../../values/hash.ts';
import type { Value } from '../../../values/value.ts';
import { decline } from '../decline.ts';
import { asKey, isTrue } from '../objects.ts';
import { charged, ENUMERABLE_BLOCK_METHODS, ENUMERABLE_METHODS } from './array.ts';
import type { Block, BlockMethods, Methods } from './table.ts';

const has = (hash: Hash, key: Value): boolean => hash.has(asKey(key));

export const HASH_METHODS: Methods<Hash> = {
  ...Object.fromEntries(
    Object.entries(ENUMERABLE_METHODS).map(([name, method]) => [name, (hash: Hash) => method(pairsOf(hash))]),
  ),
  '[]/1': (hash, key) => hash.get(asKey(key)) ?? null,
  'dup/0': (hash) => merged(hash),
  'empty?/0': (hash) => hash.size === 0,
  'fetch/1': (hash, key) => (has(hash, key) ? (hash.get(key) ?? null) : decline('a missing key')),
  'fetch/2': (hash, key, fallback) => (has(hash, key) ? (hash.get(key) ?? null) : fallback),
  'has_key?/1': has,
  'include?/1': has,
  'key?/1': has,
  'keys/0': (hash) => charged(hash.keys()).slice(),
  'length/0': (hash) => hash.size,
  'merge/1': (hash, other) => (other instanceof Hash ? merged(hash, other) : decline('a merge with no Hash')),
  'size/0': (hash) => hash.size,
  'values/0': (hash) => charged(hash.values()).slice(),
};

export const HASH_BLOCK_METHODS: BlockMethods<Hash> = {
  ...Object.fromEntries(
    Object.entries(ENUMERABLE_BLOCK_METHODS).map(([name, method]) => [
      name,
      (hash: Hash, block: Block) => method(pairsOf(hash), block),
    ]),
  ),
  'each/0': eachPair,
  'each_key/0': (hash, block) => {
    for (const key of hash.keys()) block(key);
    return hash;
  },
  'each_pair/0': eachPair,
  'each_value/0': (hash, block) => {
    for (const value of hash.values()) block(value);
    return hash;
  },
  'each_with_index/0': (hash, block) => {
    for (const [at, pair] of hash.entries().entries()) block(pair, at);
    return hash;
  },
  'reject/0': (hash, block) => Hash.from(hash.entries().filter(([key, value]) => !isTrue(block(asKey(key), value)))),
  'select/0': (hash, block) => Hash.from(hash.entries().filter(([key, value]) => isTrue(block(asKey(key), value)))),
};

function pairsOf(hash: Hash): readonly [Value, Value][] {
  return charged(hash.entries());
}

function eachPair(hash: Hash, block: Block): Hash {
  for (const pair of hash.entries()) block(pair);
  return hash;
}

/** Always a plain Hash, which the template may then change. */
function merged(...hashes: Hash[]): Hash {
  const result = new Hash();
  for (const hash of hashes) for (const [key, value] of pairsOf(hash)) result.set(asKey(key), value);
  budget.reserveElements(result.size);
  return result;
}
