import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { expect, test } from 'vitest';
import { Engine } from '../../lib/engine/engine.ts';
import { writeJson } from '../../lib/formats/json/write.ts';
import { DiskFiles } from '../../lib/stores/local/disk-files.ts';
import { inventory, openPuppetDb, PuppetDbFailure } from '../../lib/stores/puppetdb/index.ts';
import { memoryForAnswers } from '../../lib/stores/puppetdb/shared-answers.ts';
import { standInPuppetDb } from '../support/puppetdb.ts';

const NODES = ['a', 'b', 'c', 'd', 'e', 'f'];
const RECORDS = NODES.map((node) => `{"certname":"${node}","facts":{"n":[9007199254740993,2.0],"s":"é\\"],\\\\"}}`);
const all = (connection, size) => Array.fromAsync(inventory(connection, size));
const engineWith = (connection, limits?) =>
  new Engine({ files: new DiskFiles(), modulepath: [], puppetdb: openPuppetDb(connection), limits });

test.each([1, 2, 4, 6, 200])('pages of %i give each record as it was written', async (size) => {
  const { url } = await standInPuppetDb({ inventory: RECORDS });
  expect(await all({ url }, size)).toEqual(NODES.map((node, index) => ({ node, json: RECORDS[index] })));
});

test.each([
  ['cut', /middle of an answer/],
  ['half', /not a whole JSON list/],
  ['shifted', /changed while/],
  ['short', /gave 2 of its 6 nodes/],
  ['silent', /no whole answer in 1 s/],
  [503, /status 503: out of order/],
  [302, /status 302/],
])('a second page that is %s is an error, not a shorter fleet', async (fault, message) => {
  const { url } = await standInPuppetDb({ inventory: RECORDS, fault, faultFrom: 1 });
  await expect(all({ url, seconds: fault === 'silent' ? 1 : undefined }, 2)).rejects.toThrow(message);
});

test('threads that share a connection ask once for each query', async () => {
  const { url, requests } = await standInPuppetDb({ answers: { '*': [{ place: 'Zürich' }] } });
  const connection = { url, answers: memoryForAnswers() };
  const module = new URL('../../lib/stores/puppetdb/open.ts', import.meta.url).href;
  const code = `const { workerData: { module, connection }, parentPort } = require('node:worker_threads');
    import(module).then(({ openPuppetDb }) => parentPort.postMessage(openPuppetDb(connection).query('a')[0].get('place')));`;
  const fromThread = once(new Worker(code, { eval: true, workerData: { module, connection } }), 'message');
  const puppetdb = openPuppetDb(connection);
  for (const query of ['a', ['b'], 'a']) expect(writeJson(puppetdb.query(query))).toBe('[{"place":"Zürich"}]');
  expect(await fromThread).toEqual(['Zürich']);
  expect(await requests()).toEqual(['"a"', '["b"]']);
});

test('closing ends the thread that asks', async () => {
  const { url } = await standInPuppetDb({ answers: { '*': [] } });
  const started = once(process, 'worker');
  const puppetdb = openPuppetDb({ url });
  puppetdb.query('a');
  const [worker] = await started;
  puppetdb.close();
  expect(await once(worker, 'exit')).toEqual([0]);
});

test('a refused query fails the node, and a server that is down interrupts the engine', async () => {
  const { url, stop } = await standInPuppetDb();
  const engine = engineWith({ url });
  const refused = engine.compile({ node: 'n', manifest: "puppetdb_query('a')" });
  expect(refused.diagnostics).toMatchObject([{ code: 'bad-query', line: 1 }]);
  await stop();
  for (const manifest of ["puppetdb_query('b')", 'Notify <<| |>>']) {
    expect(() => engine.compile({ node: 'n', manifest })).toThrow(PuppetDbFailure);
  }
});

test("waiting for PuppetDB doesn't use up a compile's time", async () => {
  const { url, requests } = await standInPuppetDb({ answers: { '*': [] }, delay: 1500 });
  const answer = engineWith({ url }, { compileMilliseconds: 1000 }).compile({
    node: 'n',
    manifest: "puppetdb_query('a')",
  });
  expect(answer).toMatchObject({ ok: true, usedPuppetDb: true });
  expect(await requests()).toHaveLength(1);
});
