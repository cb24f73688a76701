import { gunzipSync, gzipSync } from 'node:zlib';
import { type DynamoDBClient, GetItemCommand, PutItemCommand } from '@aws-sdk/client-dynamodb';
import { readJson } from '../../formats/json/read.ts';
import { writeJson } from '../../formats/json/write.ts';
import { type FactsStore, StoreUnavailable } from '../../service/stores.ts';
import { fail } from '../../syntax/diagnostic.ts';
import { Hash } from '../../values/hash.ts';
import { itemKey } from './table.ts';

/** Format 1: `body` is JSON text, gzipped. A DynamoDB map would lose key order and the point of `2.0`. */
const FORMAT = '1';
const MAX_JSON_BYTES = 64 * 1024 * 1024;

const keyOf = (node: string) => itemKey('node', node.toLowerCase(), 'facts');

export class DynamoFactsStore implements FactsStore {
  readonly #client: DynamoDBClient;
  readonly #table: string;

  constructor(client: DynamoDBClient, table: string) {
    this.#client = client;
    this.#table = table;
  }

  async get(node: string): Promise<Hash | undefined> {
    // A consistent read, since a provisioning script submits a new node's facts and renders at once.
    const command = new GetItemCommand({ TableName: this.#table, Key: keyOf(node), ConsistentRead: true });
    const { Item: item } = await this.#client.send(command).catch(unavailable('read', node));
    if (!item) return undefined;
    const body = item.format?.N === FORMAT ? item.body?.B : undefined;
    const facts = body && readJson(gunzipSync(body, { maxOutputLength: MAX_JSON_BYTES }).toString(), node);
    if (facts instanceof Hash) return facts;
    fail('unreadable-facts', `The facts of '${node}' are stored in a format that this version cannot read`);
  }

  async put(node: string, facts: Hash): Promise<void> {
    const item = { ...keyOf(node), format: { N: FORMAT }, body: { B: gzipSync(writeJson(facts)) } };
    await this.#client
      .send(new PutItemCommand({ TableName: this.#table, Item: item }))
      .catch(unavailable('store', node));
  }
}

function unavailable(verb: string, node: string): (cause: unknown) => never {
  return (cause) => {
    throw new StoreUnavailable(`Could not ${verb} the facts of '${node}'`, { cause });
  };
}
