import { createHash } from 'node:crypto';
import { Hash } from '../../lib/values/hash.ts';

/** About 450 KB once compressed, which no DynamoDB item holds. */
const BULK = createHash('shake256', { outputLength: 450_000 }).update('bulk').digest('base64');

/** A report whose facts carry a `mark` to know them by. */
export function reportOf(node, mark, reportedAt = 1000, { large = false } = {}) {
  return { node, reportedAt, facts: Hash.of(large ? { mark, bulk: BULK } : { mark }) };
}

export async function markOf(store, node) {
  return (await store.get(node))?.get('mark');
}
