import { createHash } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { DynamoRecords } from '../../lib/stores/aws/runs/dynamo-records.ts';
import { S3Objects } from '../../lib/stores/aws/runs/s3-objects.ts';
import { FolderObjects } from '../../lib/stores/local/folder-objects.ts';
import { FolderRecords } from '../../lib/stores/local/folder-records.ts';
import { startDynamo, startS3 } from '../support/emulators.ts';

const [s3, dynamo] = await Promise.all([startS3(), startDynamo()]);
const folder = mkdtempSync(join(tmpdir(), 'eppic-'));
afterAll(async () => {
  await Promise.all([s3.stop(), dynamo.stop()]);
  rmSync(folder, { recursive: true });
});

let now = 1_800_000_000_000;
const bytesOf = (text) => new TextEncoder().encode(text);
const md5 = (text) => createHash('md5').update(text).digest('hex');
const byBytes = (a, b) => Buffer.from(a).compare(Buffer.from(b));
const numbered = (count) => Array.from({ length: count }, (_, n) => String(n).padStart(4, '0'));

async function everything(list, limit) {
  const items = [];
  let after: string | undefined;
  do {
    const page = await list({ limit, after });
    expect(page.items.length).toBeLessThanOrEqual(limit);
    items.push(...page.items);
    after = page.next;
  } while (after !== undefined);
  return items;
}

describe.each([
  ['FolderRecords', new FolderRecords(join(folder, 'records'), () => now)],
  ['DynamoRecords', new DynamoRecords(dynamo.client, dynamo.table, () => now)],
])('%s', (_, records) => {
  const namesIn = async (partition, limit, descending) =>
    (await everything((page) => records.list(partition, { ...page, descending }), limit)).map(({ name }) => name);

  test('writes and deletes only over the version that is named', async () => {
    const key = { partition: 'test#versions', name: 'a' };
    expect(await records.put(key, 'none', { ifVersion: 'any' })).toBeUndefined();
    const first = await records.put(key, '', { ifVersion: null });
    expect(await records.get(key)).toEqual({ name: 'a', body: '', version: first });
    expect(await records.put(key, 'again', { ifVersion: null })).toBeUndefined();
    const second = await records.put(key, '', { ifVersion: first });
    expect(await records.put(key, 'late', { ifVersion: first })).toBeUndefined();
    expect(await records.delete(key, first)).toBe(false);
    expect(await records.delete(key, second)).toBe(true);
    expect(await records.delete(key)).toBe(false);
    expect(await records.get(key)).toBeUndefined();
  });

  test('lets one of many rivals win', async () => {
    const key = { partition: 'test#race', name: 'a' };
    const race = async (act) => (await Promise.all(numbered(8).map(act))).filter(Boolean);
    const created = await race((body) => records.put(key, body, { ifVersion: null }));
    expect(created).toEqual([(await records.get(key)).version]);
    const replaced = await race((body) => records.put(key, body, { ifVersion: created[0] }));
    expect(replaced).toEqual([(await records.get(key)).version]);
    expect(await race(() => records.delete(key))).toEqual([true]);
  });

  test('takes a record as absent from the millisecond that it expires', async () => {
    const key = { partition: 'test#expiry', name: 'a' };
    const version = await records.put(key, 'old', { expiresAt: now + 2 });
    now++;
    expect(await namesIn(key.partition, 5)).toEqual(['a']);
    now++;
    expect(await records.get(key)).toBeUndefined();
    expect(await namesIn(key.partition, 5)).toEqual([]);
    expect(await records.put(key, 'new', { ifVersion: version })).toBeUndefined();
    expect(await records.delete(key, version)).toBe(false);
    await records.put(key, 'new', { ifVersion: null });
    expect((await records.get(key)).body).toBe('new');
  });

  test('keeps odd names apart, in byte order', async () => {
    const names = ['.', '..', '../x', 'a', 'A', 'a/b', 'a%2fb', '~', ' ', 'é', '\uffee', '😀', 'X'.repeat(900)];
    for (const name of names) await records.put({ partition: 'test#../odd', name }, name);
    for (const name of names) expect((await records.get({ partition: 'test#../odd', name })).body).toBe(name);
    expect(await namesIn('test#../odd', 2)).toEqual(names.sort(byBytes));
  });

  test('pages both ways past 1,000 records and 1 MB', async () => {
    const names = numbered(1005);
    const bodyOf = (n) => 'x'.repeat(n < 5 ? 300_000 : 1);
    await Promise.all(names.map((name, n) => records.put({ partition: 'test#many', name }, bodyOf(n))));
    expect(await namesIn('test#many', 1000)).toEqual(names);
    expect(await namesIn('test#many', 1000, true)).toEqual(names.reverse());
  });
});

describe.each([
  ['FolderObjects', new FolderObjects(join(folder, 'objects'))],
  ['S3Objects', new S3Objects(s3.client, s3.dataBucket)],
])('%s', (_, objects) => {
  const keysIn = async (prefix, limit) =>
    (await everything((page) => objects.list(prefix, page), limit)).map(({ key }) => key);

  test('writes only over the content that is named, and replaces the metadata', async () => {
    expect(await objects.put('one/a', bytesOf('x'), { ifMd5: md5('x') })).toBe(false);
    expect(await objects.put('one/a', bytesOf('é'), { ifMd5: null, metadata: { old: '1' } })).toBe(true);
    expect(await objects.put('one/a', bytesOf('é'), { ifMd5: null })).toBe(false);
    expect(await objects.put('one/a', bytesOf('x'), { ifMd5: md5('x') })).toBe(false);
    expect(await objects.put('one/a', bytesOf('é'), { ifMd5: md5('é'), metadata: { kind: 'b' } })).toBe(true);
    expect(await objects.get('one/a')).toEqual({ bytes: bytesOf('é'), md5: md5('é'), metadata: { kind: 'b' } });
    expect(await objects.list('one/', { limit: 9 })).toEqual({ items: [{ key: 'one/a', md5: md5('é') }] });
    expect(await objects.get('one')).toBeUndefined();
    await objects.delete('one/a');
    await objects.delete('one/a');
    expect(await objects.get('one/a')).toBeUndefined();
  });

  test('lets one of many rivals win', async () => {
    for (const ifMd5 of [null, 'current']) {
      const condition = { ifMd5: ifMd5 && (await objects.get('race')).md5 };
      const texts = numbered(8).map((n) => `${ifMd5} ${n}`);
      const won = await Promise.all(texts.map((text) => objects.put('race', bytesOf(text), condition)));
      expect(texts.filter((_, n) => won[n]).map(md5)).toEqual([(await objects.get('race')).md5]);
    }
  });

  test('lists odd keys in byte order, from any point', async () => {
    const keys = ['web/a', 'web-1/a', 'web.a/a', 'web0', '.hidden', 'a b+c', '100%', '%2e', 'é', 'a&<b'];
    const sorted = keys.map((key) => `odd/${key}`).sort(byBytes);
    for (const key of sorted) await objects.put(key, bytesOf(key));
    for (const key of sorted) expect((await objects.get(key)).md5).toBe(md5(key));
    expect((await keysIn('odd/', 100)).sort(byBytes)).toEqual(sorted);
    expect(await keysIn('odd/web', 1)).toEqual(['odd/web-1/a', 'odd/web.a/a', 'odd/web/a', 'odd/web0']);
    const { items } = await objects.list('odd/web', { limit: 9, after: 'odd/web/' });
    expect(items.map(({ key }) => key)).toEqual(['odd/web/a', 'odd/web0']);
  });

  test('pages past 1,000 objects', async () => {
    const keys = numbered(1005).map((n) => `many/${n}`);
    await Promise.all(keys.map((key) => objects.put(key, new Uint8Array())));
    expect(await keysIn('many/', 1002)).toEqual(keys);
  });
});
