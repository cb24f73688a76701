import { PutItemCommand } from '@aws-sdk/client-dynamodb';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { readJson } from '../../lib/formats/json/read.ts';
import { writeJson } from '../../lib/formats/json/write.ts';
import { StoreUnavailable } from '../../lib/service/stores.ts';
import { DynamoFactsStore } from '../../lib/stores/aws/dynamo-facts-store.ts';
import { itemKey } from '../../lib/stores/aws/table.ts';
import { type DynamoEmulator, startDynamo } from '../support/emulators.ts';

let dynamo: DynamoEmulator;
let store: DynamoFactsStore;

beforeAll(async () => {
  dynamo = await startDynamo();
  store = new DynamoFactsStore(dynamo.client, dynamo.table);
});
afterAll(() => dynamo.stop());

test('keeps floats, big integers and key order, under any letter case', async () => {
  const json = '{"10":2.0,"2":9007199254740993,"__proto__":["é",null]}';
  await store.put('Web01', readJson(json, 'facts'));
  expect(writeJson(await store.get('wEB01'))).toBe(json);
});

test('compresses, so that facts larger than an item fit', async () => {
  await store.put('large', readJson(`{"text":"${'abc'.repeat(200_000)}"}`, 'facts'));
  expect((await store.get('large')).get('text')).toHaveLength(600_000);
});

test('tells an unknown node from a failure', async () => {
  expect(await store.get('nobody')).toBeUndefined();
  await expect(new DynamoFactsStore(dynamo.client, 'absent').get('web01')).rejects.toThrow(StoreUnavailable);
});

test('refuses a format that it does not know', async () => {
  const Item = { ...itemKey('node', 'later', 'facts'), format: { N: '2' }, body: { B: Buffer.from('{}') } };
  await dynamo.client.send(new PutItemCommand({ TableName: dynamo.table, Item }));
  await expect(store.get('later')).rejects.toMatchObject({ code: 'unreadable-facts' });
});
