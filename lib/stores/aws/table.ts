import type { AttributeValue } from '@aws-sdk/client-dynamodb';

/** One table holds every kind of record, so its keys have no meaning of their own. */
export const PARTITION_KEY = 'pk';
export const SORT_KEY = 'sk';
/** DynamoDB deletes an item some time after this, in seconds since 1970. */
export const EXPIRY_ATTRIBUTE = 'expiresAt';

/** The key of one `record` about the thing of that `kind` and `name`, such as a node's facts. */
export function itemKey(kind: string, name: string, record: string): Record<string, AttributeValue> {
  return { [PARTITION_KEY]: { S: `${kind}#${name}` }, [SORT_KEY]: { S: record } };
}

/**
 * A sparse, keys-only index that lists the things of one kind, sorted by partition key. An item joins it by having
 * LISTING_KEY, and rewriting the item costs the index nothing.
 */
export const LISTING_INDEX = 'listing';
export const LISTING_KEY = 'listedAs';
