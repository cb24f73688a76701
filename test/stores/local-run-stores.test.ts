import { readdirSync, readFileSync, rmSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test, vi } from 'vitest';
import { StoreUnavailable } from '../../lib/service/stores.ts';
import { FolderObjects } from '../../lib/stores/local/folder-objects.ts';
import { FolderRecords } from '../../lib/stores/local/folder-records.ts';
import { LocalQueue } from '../../lib/stores/local/runs/local-queue.ts';
import { RunThreads } from '../../lib/stores/local/runs/run-threads.ts';
import { folderWith, ROOT } from '../support/cli.ts';

const BYTES = Buffer.from('text');

test('no key or link leads outside the folder', async () => {
  const parent = folderWith({ outside: 'kept', 'store/other': '' });
  symlinkSync(join(parent, 'outside'), join(parent, 'store/link'));
  const objects = new FolderObjects(join(parent, 'store'));
  const keys = ['../outside', './a', '.metadata/x', '/outside', 'a/../../outside', 'b//c', 'link', 'n\0ul'];
  for (const key of keys) await objects.put(key, BYTES);
  expect((await objects.list('', { limit: 99 })).items.map(({ key }) => key)).toEqual(keys);
  for (const key of keys) await objects.delete(key);
  await new FolderRecords(join(parent, 'store')).put({ partition: '..', name: 'outside' }, 'lost');
  expect(readdirSync(parent)).toEqual(['outside', 'store']);
  expect(readFileSync(join(parent, 'outside'), 'utf8')).toBe('kept');
});

test('a secret never takes on the metadata of other content', async () => {
  const folder = folderWith({});
  const objects = new FolderObjects(folder);
  await objects.put('a', Buffer.from('secret'), { metadata: { sensitive: 'true' } });
  writeFileSync(join(folder, 'a'), 'edited secret');
  expect((await objects.get('a')).metadata).toEqual({ sensitive: 'true' });
  await objects.put('a', BYTES, { metadata: { sensitive: 'false' } });
  // As a crash between the two writes would leave it.
  writeFileSync(join(folder, 'a'), 'edited secret');
  expect((await objects.get('a')).metadata).toEqual({ sensitive: 'true' });
  rmSync(join(folder, '.metadata'), { recursive: true });
  expect(await objects.get('a')).toBeUndefined();
});

test('a sweep removes only what is ours and has expired', async () => {
  const folder = folderWith({ 'runs/notes': 'not ours' });
  const objects = new FolderObjects(folder);
  for (const key of ['runs/old/a', 'runs/new/a', 'outputs/a']) await objects.put(key, BYTES);
  for (const key of ['runs/old/a', 'runs/notes', 'outputs/a']) utimesSync(join(folder, key), 1, 1);
  await objects.sweep('runs/', 2000);
  expect(readdirSync(join(folder, 'runs'))).toEqual(['new', 'notes']);
  expect(await objects.get('outputs/a')).toBeDefined();

  const records = new FolderRecords(join(folder, 'records'), () => 5);
  for (const expiresAt of [5, 6]) await records.put({ partition: `p${expiresAt}`, name: 'a' }, '', { expiresAt });
  await records.sweep();
  expect(readdirSync(join(folder, 'records'))).toEqual(['p6']);
});

test('a damaged or newer record is an error, not an absence', async () => {
  const records = new FolderRecords(folderWith({ 'p/damaged': '{', 'p/newer': '{"format":2}' }));
  await expect(records.get({ partition: 'p', name: 'damaged' })).rejects.toThrow(StoreUnavailable);
  await expect(records.put({ partition: 'p', name: 'newer' }, '')).rejects.toThrow(/format/);
});

test('the queue outlives its server, retries, and then gives a dead letter', async () => {
  const records = new FolderRecords(folderWith({}));
  const [handled, dead, faults] = [[], [], []];
  const options = {
    records,
    concurrency: 2,
    retryDelays: [0, 0],
    async handle(text) {
      handled.push(text);
      if (text === 'bad' || (text === 'flaky' && !faults.includes(text))) throw text;
    },
    handleDeadLetter: async (text) => dead.push(text),
    onFault: (fault) => faults.push(fault),
  };
  const earlier = new LocalQueue(options);
  await earlier.send(['good', 'flaky', 'bad']);
  earlier.stop();
  await new LocalQueue(options).resume();
  await vi.waitFor(async () => expect((await records.list('queue#runs', { limit: 9 })).items).toEqual([]), 60_000);
  expect(handled.sort()).toEqual(['bad', 'bad', 'bad', 'flaky', 'flaky', 'good']);
  expect(dead).toEqual(['bad']);
});

test('a thread that dies or hangs fails its message, and is replaced', async () => {
  const folder = folderWith({
    'worker.mjs': `
      import { parentPort } from 'node:worker_threads';
      import { ThreadCalls } from '${pathToFileURL(join(ROOT, 'lib/stores/local/runs/thread-calls.ts'))}';
      const handle = (text) => {
        while (text === 'hang');
        return text === 'die' ? process.exit(1) : main.remote('store').put(text);
      };
      const main = new ThreadCalls(parentPort, { handler: { handle } });`,
  });
  const store = { put: (text) => text === 'good' || Promise.reject(new StoreUnavailable('Disk full')) };
  const options = { url: pathToFileURL(join(folder, 'worker.mjs')), workerData: null, offered: { store } };
  const threads = new RunThreads(options);
  onTestFinished(() => threads.stop());
  await expect(threads.handle('die')).rejects.toThrow('A worker thread exited');
  await expect(threads.handle('refused')).rejects.toEqual(new StoreUnavailable('Disk full'));
  await threads.handle('good');
  await expect(new RunThreads({ ...options, timeout: 50 }).handle('hang')).rejects.toThrow('took over');
});
