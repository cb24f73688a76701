import { type AttributeValue, BatchGetItemCommand, type DynamoDBClient } from '@aws-sdk/client-dynamodb';
import { backOff } from '../back-off.ts';

type Item = Record<string, AttributeValue>;

const KEYS_PER_CALL = 100;
const MAX_FRUITLESS_CALLS = 6;

/** The items that exist for these distinct keys, read consistently. Rejects unless every key was looked up. */
export async function batchGet(dynamo: DynamoDBClient, table: string, keys: readonly Item[]): Promise<Item[]> {
  const items: Item[] = [];
  for (let start = 0; start < keys.length; start += KEYS_PER_CALL) {
    let pending = keys.slice(start, start + KEYS_PER_CALL);
    for (let fruitless = 0; pending.length > 0; ) {
      const { Responses, UnprocessedKeys } = await dynamo.send(
        new BatchGetItemCommand({ RequestItems: { [table]: { Keys: pending, ConsistentRead: true } } }),
      );
      items.push(...(Responses?.[table] ?? []));
      const left = UnprocessedKeys?.[table]?.Keys ?? [];
      fruitless = left.length < pending.length ? 0 : fruitless + 1;
      if (fruitless === MAX_FRUITLESS_CALLS) throw new Error(`DynamoDB left ${left.length} keys unprocessed`);
      if (left.length > 0) await backOff(fruitless);
      pending = left;
    }
  }
  return items;
}
