import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { readJson } from '../../lib/formats/json/read.ts';
import { decodeJob } from '../../lib/service/jobs/document.ts';
import { Jobs } from '../../lib/service/jobs/jobs.ts';
import { ROUTES } from '../../lib/service/routes/index.ts';
import { fleetService, JOB } from './jobs/support.ts';

const put = (app, body = JSON.stringify(JOB), job = 'j') => app.request(`/v1/jobs/${job}`, { method: 'PUT', body });
const start = (app, init = {}) => app.request('/v1/jobs/j/runs', { method: 'POST', ...init });

/** The reply, which must be just as its route declares. */
async function declared(name, pending) {
  const response = await pending;
  const json = await response.json();
  const reply = ROUTES.find((route) => route.name === name).replies[response.status];
  expect(reply?.content['application/json'].parse(json)).toEqual(json);
  return json;
}

test('a job keeps its values exact, and can be put back as it was read', async () => {
  const { app } = fleetService();
  const yaml = 'files: {f: {template: m/t.epp, values: {b: 2.0, "10": 9007199254740993, "2": ~}}}';
  const { change, appliedAt } = await declared('putJob', put(app, yaml));
  expect(change).toBe('created');
  await declared('getJob', app.request('/v1/jobs/j'));
  const text = await (await app.request('/v1/jobs/j')).text();
  expect(text).toContain('"values":{"b":2.0,"10":9007199254740993,"2":null}');
  expect(await declared('putJob', put(app, text))).toMatchObject({ change: 'unchanged', appliedAt });
  expect((await declared('putJob', put(app, text.replace('2.0', '2')))).change).toBe('updated');
});

test('appliedAt moves only when the job changes', async () => {
  const { records } = fleetService().fleet;
  const apply = (time, job) => new Jobs(records, () => time).put(decodeJob(readJson(JSON.stringify(job), 'j'), 'j'));
  await apply(1, JOB);
  await apply(2, { ...JOB, prune: false });
  expect((await new Jobs(records).get('j')).appliedAt).toBe(1);
  await apply(3, { ...JOB, prune: true });
  expect((await new Jobs(records).get('j')).appliedAt).toBe(3);
});

test('a job in a newer format is neither read nor overwritten', async () => {
  const { app, fleet } = fleetService();
  await fleet.records.put({ partition: 'jobs#all', name: 'j' }, '{"format":2}');
  for (const response of [await app.request('/v1/jobs/j'), await put(app)]) {
    expect(await response.json()).toMatchObject({ status: 500, code: 'newer-format', hint: 'Upgrade eppic.' });
  }
});

test('lists jobs by the page', async () => {
  const { app } = fleetService();
  for (const job of ['b', 'a']) await put(app, undefined, job);
  const first = await declared('listJobs', app.request('/v1/jobs?limit=1'));
  const second = await declared('listJobs', app.request(`/v1/jobs?after=${first.next}`));
  expect([first.jobs, second.jobs]).toMatchObject([[{ name: 'a', outputs: ['motd'] }], [{ name: 'b' }]]);
});

test('a repeated key starts one run, and a preview reports its changes', async () => {
  const { app, work } = fleetService();
  await put(app);
  const headers = { 'idempotency-key': 'k' };
  const { id } = await declared('startRun', start(app, { headers }));
  expect((await start(app, { headers })).headers.get('location')).toBe(`/v1/runs/${id}`);
  await work();
  expect(await declared('getRun', app.request(`/v1/runs/${id}`))).toMatchObject({ status: 'completed', changed: 2 });
  const preview = await declared('startRun', start(app, { body: '{"preview": "staging"}' }));
  await work();
  const { groups } = await declared('getChanges', app.request(`/v1/runs/${preview.id}/changes`));
  expect(groups).toEqual([{ nodes: ['a', 'b'], diff: expect.stringContaining('+new') }]);
  const { runs } = await declared('listRuns', app.request('/v1/jobs/j/runs'));
  expect(runs.map((run) => run.id)).toEqual([preview.id, id]);
});

test('an output is exact and conditional, and outlives its job', async () => {
  const { app, work } = fleetService();
  await put(app);
  await start(app);
  await work();
  expect((await app.request('/v1/jobs/j', { method: 'DELETE' })).status).toBe(204);
  expect((await declared('listRuns', app.request('/v1/jobs/j/runs'))).runs).toHaveLength(1);
  const read = (headers?) => app.request('/v1/jobs/j/outputs/A/motd', { headers });
  const bytes = Buffer.from('\ufeffé\r\n');
  const etag = `"${createHash('md5').update(bytes).digest('hex')}"`;
  const response = await read();
  expect(Buffer.from(await response.arrayBuffer())).toEqual(bytes);
  expect(Object.fromEntries(response.headers)).toMatchObject({
    etag,
    'epp-sensitive': 'false',
    'x-content-type-options': 'nosniff',
  });
  const statusFor = async (tags) => (await read({ 'if-none-match': tags })).status;
  expect(await Promise.all([etag, `"x", W/${etag}`, '*', '"x"'].map(statusFor))).toEqual([304, 304, 304, 200]);
});

const huge = JSON.stringify({ files: { f: { template: 't', values: { text: 'x'.repeat(300_000) } } } });

test.each([
  ['PUT', 'jobs/j', 400, 'bad-job', { body: '{"files": ' }],
  ['PUT', 'jobs/j', 400, 'bad-job', { body: JSON.stringify({ ...JOB, name: 'k' }) }],
  ['PUT', 'jobs/j', 413, 'job-too-large', { body: huge }],
  ['GET', 'jobs/k', 404, 'unknown-job', {}],
  ['DELETE', 'jobs/k', 404, 'unknown-job', {}],
  ['GET', 'jobs/k/runs', 404, 'unknown-job', {}],
  ['POST', 'jobs/k/runs', 404, 'unknown-job', {}],
  ['POST', 'jobs/j/runs', 400, 'bad-request', { body: '{"preveiw": "staging"}' }],
  ['POST', 'jobs/j/runs', 400, 'bad-request', { body: '{"preview": null}' }],
  ['POST', 'jobs/j/runs', 400, 'bad-request', { body: '{"preview": ""}' }],
  ['POST', 'jobs/j/runs', 400, 'bad-request', { headers: { 'idempotency-key': 'k'.repeat(129) } }],
  ['GET', 'runs/none', 404, 'unknown-run', {}],
  ['GET', 'runs/none/changes', 404, 'unknown-run', {}],
  ['GET', 'jobs/j/outputs/a/motd', 404, 'unknown-output', {}],
  ['GET', 'jobs/j/outputs/a/..%2Fb%2Fmotd', 400, 'bad-request', {}],
])('%s %s gives %i %s (case %#)', async (method, path, status, code, init) => {
  const { app } = fleetService();
  await put(app);
  expect(await (await app.request(`/v1/${path}`, { method, ...init })).json()).toMatchObject({ status, code });
});
