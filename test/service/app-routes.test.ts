import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { createApp } from '../../lib/service/app.ts';
import { ROUTES } from '../../lib/service/routes/index.ts';
import { LocalFactsStore } from '../../lib/stores/local/local-facts-store.ts';
import { LocalVerdictStore } from '../../lib/stores/local/local-verdict-store.ts';
import { fail } from '../../lib/syntax/diagnostic.ts';

const folder = mkdtempSync(join(tmpdir(), 'eppic-routes-'));
afterAll(() => rmSync(folder, { recursive: true }));

const OLD = '2020-01-02T03:04:05.000Z';
const withFacts = () => createApp({ facts: new LocalFactsStore(mkdtempSync(join(folder, 'facts-'))) });
const put = (app, node, body, query = '') => app.request(`/v1/nodes/${node}/facts${query}`, { method: 'PUT', body });
const factsOf = async (app, node) => (await app.request(`/v1/nodes/${node}/facts`)).text();

/** The reply, which must be just as its route declares. */
async function declared(name, pending) {
  const response = await pending;
  const json = await response.json();
  expect(response.status, json.detail).toBe(200);
  expect(ROUTES.find((route) => route.name === name).replies[200].content['application/json'].parse(json)).toEqual(
    json,
  );
  return json;
}

test('stores, gives back exactly, lists and deletes facts, in any letter case', async () => {
  const app = withFacts();
  const facts = '{"b":2.0,"10":9007199254740993,"2":"é"}';
  expect(await declared('putFacts', put(app, 'Web01', facts))).toMatchObject({ node: 'web01', stored: true });
  await put(app, 'db01', gzipSync('kernel: Linux\n'));
  expect([await factsOf(app, 'WEB01'), await factsOf(app, 'db01')]).toEqual([facts, '{"kernel":"Linux"}']);
  expect(await declared('listNodes', app.request('/v1/nodes?limit=1'))).toEqual({ nodes: ['db01'], next: 'db01' });
  expect(await declared('listNodes', app.request('/v1/nodes?after=db01'))).toEqual({ nodes: ['web01'] });
  const statusOf = async (method) => (await app.request('/v1/nodes/web01/facts', { method })).status;
  expect([await statusOf('DELETE'), await statusOf('DELETE'), await statusOf('GET')]).toEqual([204, 404, 404]);
});

test("a report's time is the query's, else the document's, else now", async () => {
  const app = withFacts();
  const report = JSON.stringify({ name: 'a', values: { age: 'old' }, timestamp: OLD });
  const send = (body, query?) => declared('putFacts', put(app, 'a', body, query));
  expect(await send(report)).toEqual({ node: 'a', stored: true, reportedAt: OLD });
  expect((await send(report, '?reportedAt=2021-01-01T01:00:00%2B01:00')).reportedAt).toBe('2021-01-01T00:00:00.000Z');
  expect(Date.parse((await send('{"age":"new"}')).reportedAt)).toBeGreaterThan(Date.now() - 60_000);
  expect((await send(report)).stored).toBe(false);
  expect(await factsOf(app, 'a')).toBe('{"age":"new"}');
});

const inventory = JSON.stringify(['a', 'B'].map((certname) => ({ certname, timestamp: OLD, facts: { id: certname } })));

test('bare facts may have another host name than the node', async () => {
  expect((await put(withFacts(), 'a', '{"networking":{"fqdn":"ip-10-0-0-1"}}')).status).toBe(200);
});

test('picks the node from an export of many', async () => {
  const app = withFacts();
  await put(app, 'b', inventory);
  expect(await factsOf(app, 'b')).toBe('{"id":"B"}');
  expect((await declared('listNodes', app.request('/v1/nodes'))).nodes).toEqual(['b']);
});

test.each([
  ['c', inventory, '', "no facts for the node 'c'"],
  ['c', JSON.stringify({ name: 'a', values: { x: 1 } }), '', "of the node 'a', not 'c'"],
  ['c', '{"a":\n', '', 'line 2'],
  ['c', 'a: [', '', 'Cannot read the facts'],
  ['c', '', '', 'Cannot read the facts'],
  ['c', '{"a":1}', '?reportedAt=yesterday', "'reportedAt'"],
  ['c', '{"a":1}', '?reportedAt=2999-01-01T00:00:00Z', 'in the future'],
  ['c', '{"a":1}', '?reported=1', "no query parameter 'reported'"],
  ['a%2Fb', '{"a":1}', '', "'node'"],
])('refuses for %s the facts %j%s', async (node, body, query, part) => {
  const app = withFacts();
  const response = await put(app, node, body, query);
  expect([response.status, (await response.json()).detail]).toEqual([400, expect.stringContaining(part)]);
  expect(await declared('listNodes', app.request('/v1/nodes'))).toEqual({ nodes: [] });
});

test.each([
  [409, new LocalFactsStore(undefined)],
  [413, { put: async () => fail('facts-too-large', 'Too large') }],
])("a store's refusal gives %i", async (status, facts) => {
  expect((await put(createApp({ facts }), 'a', '{"a":1}')).status).toBe(status);
});

test.each(['limit=0', 'limit=1001', 'limit=1.5', 'limit=x', 'after=', `after=${'a'.repeat(1010)}`, 'status=bad'])(
  'refuses ?%s',
  async (query) => {
    const response = await createApp({}).request(`/v1/environments/production/templates?${query}`);
    expect([response.status, (await response.json()).detail]).toEqual([
      400,
      expect.stringMatching(/parameter '\w+' must/),
    ]);
  },
);

test('a local environment has no bucket', async () => {
  const reply = await declared('getEnvironment', createApp({}).request('/v1/environments/fresh'));
  expect(reply).toEqual({ environment: 'fresh' });
});

test('lists templates and verdicts', async () => {
  const module = join(folder, 'environments/production/modules/m');
  for (const part of ['templates', 'manifests']) mkdirSync(join(module, part), { recursive: true });
  writeFileSync(join(module, 'templates/good.epp'), '<% | Integer $port = 1 | %>');
  writeFileSync(join(module, 'templates/bad.epp'), '\n<% if { %>');
  writeFileSync(join(module, 'manifests/init.pp'), 'class m {');
  const app = createApp({ verdicts: new LocalVerdictStore({ environmentpath: [join(folder, 'environments')] }) });
  const list = (name, path) => declared(name, app.request(`/v1/environments/production/${path}`));
  expect((await list('listTemplates', 'templates')).templates).toMatchObject([
    { template: 'm/bad.epp', status: 'failed', diagnostics: [{ line: 2 }] },
    { template: 'm/good.epp', parameters: [{ name: 'port', type: 'Integer', default: '1' }] },
  ]);
  const { verdicts } = await list('listVerdicts', 'verdicts?status=failed');
  expect(verdicts.map(({ kind }) => kind)).toEqual(['manifest', 'template']);
});

/** The pages of failures among `count` verdicts. */
async function failurePages(count, failing, limit) {
  const verdictAt = (index) => ({ path: String(index), status: failing.includes(index) ? 'failed' : 'passed' });
  async function list(_environment, { limit, after = '-1' }) {
    const start = Number(after) + 1;
    const items = Array.from({ length: Math.min(limit, count - start) }, (_, index) => verdictAt(start + index));
    return { items, next: start + limit < count ? items.at(-1).path : undefined };
  }
  const app = createApp({ verdicts: { list } });
  const pages = [];
  let next: string | undefined;
  do {
    const query = `status=failed&limit=${limit}${next ? `&after=${next}` : ''}`;
    const page = await (await app.request(`/v1/environments/production/verdicts?${query}`)).json();
    pages.push(page.verdicts.map(({ path }) => Number(path)));
    next = page.next;
  } while (next);
  return pages;
}

test('a filtered list reads on to the failures, and skips none between pages', async () => {
  expect(await failurePages(5000, [2500, 2501, 2502, 4999], 2)).toEqual([
    [2500, 2501],
    [2502, 4999],
  ]);
});

test('a long search stops, and the next page takes it up', async () => {
  expect(await failurePages(30_000, [29_000], 10)).toEqual([[], [29_000]]);
});
