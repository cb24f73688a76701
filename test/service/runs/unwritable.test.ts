import { mkdirSync, readdirSync, rmSync, watch, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MessageChannel } from 'node:worker_threads';
import { expect, onTestFinished, test, vi } from 'vitest';
import { ObjectRefused } from '../../../lib/service/runs/stores.ts';
import { StoreUnavailable } from '../../../lib/service/stores.ts';
import { FolderObjects } from '../../../lib/stores/local/folder-objects.ts';
import { ThreadCalls } from '../../../lib/stores/local/runs/thread-calls.ts';
import { folderWith } from '../../support/cli.ts';
import { jobOf, Site } from './site.ts';

const refusing = (prefix, error) => (call, perform) => (call.startsWith(prefix) ? Promise.reject(error) : perform());

test.each([
  ['it is a folder', (node) => mkdirSync(join(node, 'motd'), { recursive: true })],
  ['a part of its path is not a folder', (node) => writeFileSync(node, '')],
])('an output fails only its node when %s', async (reason, obstruct) => {
  const site = new Site(['a', 'b', 'c']);
  const outputs = join(site.folder, 'outputs/outputs/base');
  mkdirSync(outputs, { recursive: true });
  obstruct(join(outputs, 'b'));
  const run = await site.run();
  expect(run).toMatchObject({ status: 'completed', nodes: 3, changed: 2, unchanged: 0, failed: 1, missing: 0 });
  expect(run.changes).toMatchObject({
    groups: [{ nodes: ['a', 'c'] }],
    failures: [
      { nodes: ['b'], diagnostics: [{ code: 'unwritable', message: `Can't write the output 'motd': ${reason}` }] },
    ],
  });
  expect(Object.keys(await site.outputs())).toEqual(['a/motd', 'c/motd']);

  rmSync(join(outputs, 'b'), { recursive: true });
  expect(await site.run()).toMatchObject({ changed: 1, unchanged: 2, failed: 0 });
});

test('a name too long for the disk is refused too', async () => {
  const objects = new FolderObjects(folderWith({}));
  await expect(objects.put('x'.repeat(300), Buffer.from('text'))).rejects.toMatchObject({
    reason: 'its name is too long',
  });
});

test('a node whose output could not be marked as a secret is not unchanged', async () => {
  const site = new Site(['a', 'b'], 'same');
  await site.run();
  site.upload('motd', "<%= Sensitive('same') %>");
  site.around = refusing('outputs.put outputs/base/b', new ObjectRefused('b', 'permission is denied'));
  expect(await site.run()).toMatchObject({
    nodes: 2,
    unchanged: 1,
    changed: 0,
    failed: 1,
    changes: { unchangedNodes: ['a'] },
  });
});

test('a stale output that stays is not reported as removed', async () => {
  const site = new Site();
  await site.run();
  site.facts.clear();
  site.around = refusing('outputs.delete outputs/base/b', new ObjectRefused('b', 'permission is denied'));
  const { changes } = await site.run(jobOf({ prune: true }));
  expect(changes.stale.map(({ removed }) => removed)).toEqual([true, false]);
});

test('a retry keeps the failure that was stored, and a trouble that may pass is retried', async () => {
  const site = new Site();
  const id = await site.start();
  await site.deliver();
  const [chunk] = site.messages;
  site.around = refusing('outputs.put outputs/base/b', new StoreUnavailable('Busy'));
  await expect(site.deliver(chunk)).rejects.toThrow('Busy');
  const denying = refusing('outputs.put outputs/base/b', new ObjectRefused('b', 'permission is denied'));
  site.around = (call, perform) => refusing('records.delete', new Error('Killed'))(call, () => denying(call, perform));
  await expect(site.deliver(chunk)).rejects.toThrow('Killed');
  site.around = (_, perform) => perform();
  await site.drain();
  expect(await site.runs.get(id)).toMatchObject({ changed: 1, failed: 1 });
  expect(Object.keys(await site.outputs())).toEqual(['a/motd']);
});

test('a refusal is still one on another thread', async () => {
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => port1.close());
  new ThreadCalls(port1, { outputs: new FolderObjects(folderWith({ 'a/file': '' })) });
  const written = new ThreadCalls(port2, {}).remote('outputs').put('a', Buffer.from('text'));
  await expect(written).rejects.toSatisfy(
    (error) => error instanceof ObjectRefused && error.reason === 'it is a folder',
  );
});

test('no unfinished file is ever among the outputs', async () => {
  const folder = folderWith({ 'outputs/old': '' });
  const seen = new Set();
  const watcher = watch(join(folder, 'outputs'), (_, name) => seen.add(name));
  onTestFinished(() => watcher.close());
  await new FolderObjects(folder).put('outputs/motd', Buffer.from('text'));
  await vi.waitFor(() => expect(seen).toContain('motd'));
  expect([...seen].filter((name) => name.endsWith('.tmp'))).toEqual([]);
});

test('what a killed process left is swept, and nothing else', async () => {
  const left = `.epp-${crypto.randomUUID()}.tmp`;
  const folder = folderWith({ [`outputs/a/${left}`]: '', [`.metadata/${left}`]: '', 'outputs/a/.epp-mine.tmp': '' });
  await new FolderObjects(folder).sweepUnfinished();
  expect(readdirSync(join(folder, 'outputs/a'))).toEqual(['.epp-mine.tmp']);
  expect(readdirSync(join(folder, '.metadata'))).toEqual([]);
});
