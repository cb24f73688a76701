import {
  type AttributeValue,
  ConditionalCheckFailedException,
  DeleteItemCommand,
  type DynamoDBClient,
  GetItemCommand,
  PutItemCommand,
  QueryCommand,
} from '@aws-sdk/client-dynamodb';
import type { RecordKey, Records, RecordWrite, StoredRecord } from '../../../service/runs/stores.ts';
import { requireFormat } from '../../../service/stored-format.ts';
import { type Page, type PageRequest, StoreUnavailable } from '../../../service/stores.ts';
import { EXPIRY_ATTRIBUTE, PARTITION_KEY, SORT_KEY } from '../table.ts';

/** Format 1: `body`, `version`, and `liveUntil` in milliseconds, since DynamoDB may delete an item days late. */
const FORMAT = '1';
const ABSENT = `attribute_not_exists(${PARTITION_KEY}) OR liveUntil <= :now`;
const CURRENT = 'version = :expected AND (attribute_not_exists(liveUntil) OR liveUntil > :now)';

type Item = Record<string, AttributeValue>;

const keyOf = ({ partition, name }: RecordKey): Item => ({
  [PARTITION_KEY]: { S: partition },
  [SORT_KEY]: { S: name },
});

export class DynamoRecords implements Records {
  readonly #dynamo: DynamoDBClient;
  readonly #table: string;
  readonly #now: () => number;

  constructor(dynamo: DynamoDBClient, table: string, now: () => number = () => Date.now()) {
    this.#dynamo = dynamo;
    this.#table = table;
    this.#now = now;
  }

  async get(key: RecordKey): Promise<StoredRecord | undefined> {
    const command = new GetItemCommand({ TableName: this.#table, Key: keyOf(key), ConsistentRead: true });
    const { Item } = await this.#dynamo.send(command).catch((cause) => unavailable('read', key, cause));
    return Item && this.#recordIn(Item);
  }

  async put(key: RecordKey, body: string, { ifVersion, expiresAt }: RecordWrite = {}): Promise<string | undefined> {
    const version = crypto.randomUUID();
    const item: Item = { ...keyOf(key), format: { N: FORMAT }, version: { S: version }, body: { S: body } };
    if (expiresAt !== undefined) {
      item.liveUntil = { N: String(expiresAt) };
      item[EXPIRY_ATTRIBUTE] = { N: String(Math.ceil(expiresAt / 1000)) };
    }
    const condition = ifVersion !== undefined && {
      // The SDK's retry after a lost reply finds its own write.
      ConditionExpression: `(${ifVersion === null ? ABSENT : CURRENT}) OR version = :new`,
      ExpressionAttributeValues: { ...this.#expecting(ifVersion), ':new': item.version },
    };
    try {
      await this.#dynamo.send(new PutItemCommand({ TableName: this.#table, Item: item, ...condition }));
      return version;
    } catch (cause) {
      return cause instanceof ConditionalCheckFailedException ? undefined : unavailable('write', key, cause);
    }
  }

  async delete(key: RecordKey, ifVersion?: string): Promise<boolean> {
    for (;;) {
      const current = await this.get(key);
      if (!current || (ifVersion !== undefined && ifVersion !== current.version)) return false;
      try {
        await this.#dynamo.send(
          new DeleteItemCommand({
            TableName: this.#table,
            Key: keyOf(key),
            ConditionExpression: CURRENT,
            ExpressionAttributeValues: this.#expecting(current.version),
          }),
        );
        return true;
      } catch (cause) {
        if (!(cause instanceof ConditionalCheckFailedException)) unavailable('delete', key, cause);
        // After a lost reply, the retry is refused because the first attempt worked.
        if ((cause.$metadata.attempts ?? 1) > 1 && !(await this.get(key))) return true;
      }
    }
  }

  async list(partition: string, page: PageRequest & { readonly descending?: boolean }): Promise<Page<StoredRecord>> {
    const command = new QueryCommand({
      TableName: this.#table,
      KeyConditionExpression: `${PARTITION_KEY} = :partition`,
      ExpressionAttributeValues: { ':partition': { S: partition } },
      ExclusiveStartKey: page.after ? keyOf({ partition, name: page.after }) : undefined,
      ScanIndexForward: !page.descending,
      Limit: page.limit,
      ConsistentRead: true,
    });
    const { Items = [], LastEvaluatedKey } = await this.#dynamo.send(command).catch((cause) => {
      throw new StoreUnavailable(`Could not list the records of ${partition}`, { cause });
    });
    const items = Items.flatMap((item) => this.#recordIn(item) ?? []);
    return LastEvaluatedKey ? { items, next: LastEvaluatedKey[SORT_KEY].S } : { items };
  }

  #expecting(version: string | null): Item {
    return { ':now': { N: String(this.#now()) }, ...(version !== null && { ':expected': { S: version } }) };
  }

  #recordIn(item: Item): StoredRecord | undefined {
    const name = item[SORT_KEY].S ?? '';
    requireFormat(item.format?.N, FORMAT, `The record ${name} of ${item[PARTITION_KEY].S}`);
    if (item.liveUntil && Number(item.liveUntil.N) <= this.#now()) return undefined;
    return { name, body: item.body.S ?? '', version: item.version.S ?? '' };
  }
}

function unavailable(verb: string, { partition, name }: RecordKey, cause: unknown): never {
  throw new StoreUnavailable(`Could not ${verb} the record ${name} of ${partition}`, { cause });
}
