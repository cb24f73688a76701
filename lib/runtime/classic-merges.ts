import { Hash } from '../values/hash.ts';
import type { Value } from '../values/value.ts';

/** What hiera(), hiera_array() and hiera_hash() pass to `Data.lookup`, which knows them by identity. */
export const CLASSIC_MERGES: Readonly<Record<'first' | 'unique' | 'hash', Hash>> = {
  first: Hash.of({ strategy: 'first' }),
  unique: Hash.of({ strategy: 'unique' }),
  hash: Hash.of({ strategy: 'hash' }),
};

/** Those functions see modules' data only below an environment layer. */
export function isClassicMerge(merge: Value): boolean {
  return merge === CLASSIC_MERGES.first || merge === CLASSIC_MERGES.unique || merge === CLASSIC_MERGES.hash;
}
