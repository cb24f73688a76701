import { once } from 'node:events';
import { createServer } from 'node:http';
import { S3Client } from '@aws-sdk/client-s3';
import { afterAll, beforeAll, beforeEach, expect, onTestFinished, test } from 'vitest';
import { StoreUnavailable } from '../../lib/service/stores.ts';
import { CodeBucket, MAX_FILE_BYTES } from '../../lib/stores/aws/code/code-bucket.ts';
import { S3CodeStore } from '../../lib/stores/aws/code/s3-code-store.ts';
import { MAX_STALENESS_MS, S3Files } from '../../lib/stores/aws/code/s3-files.ts';
import { S3Reader } from '../../lib/stores/aws/code/s3-reader.ts';
import { type S3Emulator, startS3 } from '../support/emulators.ts';

let s3: S3Emulator;
let store: S3CodeStore;
let time = 0;
let count = 0;
let environment: string;
let root: string;

beforeAll(async () => {
  s3 = await startS3();
});
afterAll(() => s3.stop());
beforeEach(() => {
  environment = `env${count++}`;
  root = `environments/${environment}`;
  store = new S3CodeStore(new S3Reader(s3.client, s3.bucket), () => time);
  s3.faults.refuse = () => false;
  s3.reads.length = 0;
});

const keyOf = (name) => `${root}/modules/${name.replace('/', '/templates/')}.epp`;
const put = (name, text) => s3.put(keyOf(name), text);
const render = async (name, where = environment) =>
  (await store.withEngine(where, (engine) => engine.render({ template: `${name}.epp` }))).output;
const openFiles = () => new S3Files(new CodeBucket(new S3Reader(s3.client, s3.bucket)), root, () => time);

test('asks S3 nothing while fresh, even about a missing template', async () => {
  await put('m/a', 'A');
  expect([await render('m/a'), await render('m/none')]).toEqual(['A', undefined]);
  s3.reads.length = 0;
  time += MAX_STALENESS_MS - 1;
  expect([await render('m/a'), await render('m/none')]).toEqual(['A', undefined]);
  expect(s3.reads).toEqual([]);
});

test('keeps its engine and downloads nothing when nothing changed', async () => {
  await put('m/a', 'A');
  await render('m/a');
  const engine = await store.withEngine(environment, (found) => found);
  s3.reads.length = 0;
  time += MAX_STALENESS_MS;
  expect(await store.withEngine(environment, (found) => found)).toBe(engine);
  expect(s3.reads.filter((read) => read.endsWith('.epp'))).toEqual([`304 ${keyOf('m/a')}`]);
});

test.each([
  ['a replaced template', 'm/a', 'new'],
  ['a new template', 'm/b', 'new'],
  ['a new module', 'other/a', 'new'],
  ['a deletion', 'm/a', undefined],
])('shows %s in time', async (_, name, text) => {
  await Promise.all([put('m/a', 'old'), put('m/kept', 'kept')]);
  expect(await render(name)).not.toBe(text);
  await (text ? put(name, text) : s3.remove(keyOf(name)));
  time += MAX_STALENESS_MS;
  expect(await render(name)).toBe(text);
});

test('fetches what is expected together with the first miss', async () => {
  const keys = ['m/a', 'm/b c+é', 'm/d'].map(keyOf);
  await Promise.all(keys.map((key) => s3.put(key, key)));
  const files = openFiles();
  let attempts = 0;
  const texts = await files.run(() => {
    attempts++;
    files.expect(keys);
    return keys.map((key) => Buffer.from(files.read(key)).toString());
  });
  expect([texts, attempts]).toEqual([keys, 2]);
});

test('concurrent requests get their own answers and share downloads', async () => {
  const names = Array.from({ length: 10 }, (_, index) => `m/t${index}`);
  await Promise.all([put('m/shared', '!'), ...names.map((name) => put(name, `${name}<%= epp('m/shared.epp') %>`))]);
  const asked = [...names, ...names];
  expect(await Promise.all(asked.map((name) => render(name)))).toEqual(asked.map((name) => `${name}!`));
  expect(s3.reads.filter((read) => read.endsWith('.epp'))).toHaveLength(11);
});

test.each(['list', '.epp'])('a failing "%s" request is neither "not found" nor stale data', async (part) => {
  await put('m/a', 'A');
  for (const _ of ['cold', 'expired']) {
    s3.faults.refuse = (what) => what.includes(part);
    await expect(render('m/a')).rejects.toThrow(StoreUnavailable);
    s3.faults.refuse = () => false;
    expect(await render('m/a')).toBe('A');
    time += MAX_STALENESS_MS;
  }
});

test('a missing bucket is not a missing file', async () => {
  await expect(new CodeBucket(new S3Reader(s3.client, 'absent')).read('a')).rejects.toThrow(StoreUnavailable);
});

test('only the default environment exists while empty', async () => {
  await expect(render('m/a')).rejects.toMatchObject({ code: 'unknown-environment' });
  expect(await render('m/a', 'production')).toBeUndefined();
});

test('nothing outside the environment exists', async () => {
  await s3.put(`${root}x/secret`, 'secret');
  const files = openFiles();
  const found = await files.run(() => [files.read(`${root}/../${environment}x/secret`), files.list(`${root}x`)]);
  expect([found, s3.reads]).toEqual([[undefined, undefined], []]);
});

test('refuses a file that is too large', async () => {
  // The emulator takes no object of this size.
  const server = createServer((_, response) => response.end(Buffer.alloc(MAX_FILE_BYTES + 1)));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const endpoint = `http://127.0.0.1:${server.address().port}`;
  const client = new S3Client({ endpoint, credentials: s3.client.config.credentials });
  const files = new S3Files(new CodeBucket(new S3Reader(client, s3.bucket)), root, () => time);
  await expect(files.run(() => files.read(keyOf('m/a')))).rejects.toMatchObject({ code: 'file-too-large' });
});

test('a render costs the same in a large environment, and listings are paged', async () => {
  await put('m/a', 'A');
  await render('m/a');
  const inSmall = s3.reads.splice(0).sort();
  for (let index = 0; index < 1050; index += 50) {
    await Promise.all(Array.from({ length: 50 }, (_, offset) => put(`m/t${index + offset}`, 'x')));
  }
  store = new S3CodeStore(new S3Reader(s3.client, s3.bucket), () => time);
  await render('m/a');
  expect(s3.reads.sort()).toEqual(inSmall);
  expect(await new CodeBucket(new S3Reader(s3.client, s3.bucket)).list(`${root}/modules/m/templates`)).toHaveLength(
    1051,
  );
});

test('follows environment.conf, but never out of the environment', async () => {
  await s3.put(`${root}/environment.conf`, `modulepath = ../${environment}x/modules:$basemodulepath:dist/*`);
  await s3.put(`${root}x/modules/m/templates/a.epp`, 'theirs');
  await s3.put(`${root}/dist/one/m/templates/a.epp`, "<%= 'a'.upcase %>");
  await s3.put(`${root}/overlay/functions/upcase.pp`, "function upcase($text) { 'overlay' }");
  expect(await render('m/a')).toBe('overlay');
  expect(s3.reads.filter((read) => read.includes(`${root}x`))).toEqual([]);
});
