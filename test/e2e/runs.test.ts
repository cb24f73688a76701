import { createHash } from 'node:crypto';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { createEpp } from '../../lib/index.ts';
import { decode, encode } from '../../lib/service/runs/documents.ts';
import { runKey } from '../../lib/service/runs/keys.ts';
import { DynamoRecords } from '../../lib/stores/aws/runs/dynamo-records.ts';
import { outputChangedBy, renderedDigests, storedDigests, storeFacts } from '../../scripts/emulated-aws/fleet.ts';
import { startEmulatedAws } from '../../scripts/emulated-aws/index.ts';
import { clientOf } from './support/client.ts';
import { expectWiringHolds } from './support/wiring.ts';

// The tests share one deployment and run in order: the last two judge all the others.

const SECRET = 'hunter2';
const MINUTE = 60_000;
const NODES = Array.from({ length: 1000 }, (_, index) => `node${String(index).padStart(4, '0')}.example.com`);
/** Spread over every chunk. Their job is the one that meets the faults, which is quicker than the whole fleet's. */
const SAMPLE = NODES.filter((_, index) => index % 25 === 0);
const APP = { 'app.conf': { template: 'app/app.epp' } };
const BOTH = { ...APP, secret: { template: 'app/secret.epp' } };
const SAMPLE_JOB = { files: BOTH, where: "$facts['slot'] % 25 == 0" };

const aws = await startEmulatedAws({ redeliverAfterSeconds: 0 });
const { call, get, epp, upload } = clientOf(aws);
const worker = aws.function('run-worker');
const site = mkdtempSync(join(tmpdir(), 'eppic-runs-'));
/** All that the service and the command said about runs. */
const said = [];

async function publish(path, text, environment = 'production') {
  const file = join(site, environment, path);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
  await upload(environment, path, text);
}

/** Changes every output. */
async function release(name, environment = 'production') {
  const data = `release: ${name}\npassword: ${SECRET}-${name}\nlookup_options:\n  password:\n    convert_to: Sensitive\n`;
  await publish('data/common.yaml', data, environment);
}

function singleRenders(nodes = SAMPLE, files = BOTH) {
  return renderedDigests(createEpp({ environmentpath: [site], factsdir: site }), nodes, files);
}

async function ask(path) {
  const answer = await get(path);
  said.push(answer);
  return answer;
}

async function outcomeOf(id) {
  await aws.idle();
  return { ...(await ask(`/v1/runs/${id}/changes`)), run: await ask(`/v1/runs/${id}`) };
}

async function run(job, body) {
  const reply = await call('POST', `/v1/jobs/${job}/runs`, body);
  expect(reply.status).toBe(202);
  return outcomeOf((await reply.json()).id);
}

/** The outputs that are written or deleted from now on. */
function watchOutputs() {
  const from = aws.calls.length;
  return () => aws.calls.slice(from).flatMap((made) => outputChangedBy(aws, made) ?? []);
}

async function announced(id) {
  return (await aws.published()).filter(({ Message }) => Message.includes(id));
}

function metricTotal(name) {
  return [...aws.logs().matchAll(new RegExp(`"${name}":(\\d+)`, 'g'))].reduce(
    (sum, [, count]) => sum + Number(count),
    0,
  );
}

/** What a run of the sample job leaves after a release, when nothing goes wrong. */
async function expectCleanRun({ run, groups, missing }, from, to) {
  expect(run).toMatchObject({ status: 'completed', nodes: 40, changed: 40, unchanged: 0, failed: 0, missing: 0 });
  expect(groups).toEqual([{ nodes: SAMPLE, diff: expect.stringContaining(`-release ${from}\n+release ${to}\n`) }]);
  expect(missing).toEqual([]);
  expect(await storedDigests(aws, run.job)).toEqual(singleRenders());
}

beforeAll(async () => {
  for (const environment of ['production', 'staging']) {
    const files = {
      'hiera.yaml': 'version: 5\n',
      'modules/app/templates/app.epp':
        "<%= $trusted['certname'] %> <%= $facts['load'] %> <%= $facts['serial'] %>\nrelease <%= lookup('release') %>\n",
      'modules/app/templates/secret.epp': "<%= $facts['slot'] %>:<%= lookup('password') %>\n",
    };
    for (const [path, text] of Object.entries(files)) await publish(path, text, environment);
    await release(environment === 'staging' ? 'next' : 'one', environment);
  }
  // One node's facts are too large for the table.
  const bulk = createHash('shake256', { outputLength: 450_000 }).update('bulk').digest('base64');
  const factsOf = (slot) =>
    `{"slot":${slot},"load":${slot}.0,"serial":${2n ** 62n + BigInt(slot)},"bulk":"${slot === 1 ? bulk : ''}"}`;
  await storeFacts(aws, site, NODES, factsOf);
  await aws.idle();
});
afterAll(async () => {
  await aws.stop();
  rmSync(site, { recursive: true });
});

/** Later than the job is applied, however long the set-up takes. */
const firstDue = (Math.floor(Date.now() / MINUTE) + 30) * MINUTE;
const tick = (time) => aws.fireSchedule('EachMinute', new Date(time));

test('a schedule that fires twice renders 1,000 nodes once, each as a single render does', async () => {
  expect((await call('PUT', '/v1/jobs/fleet', { files: APP, schedule: { cron: '* * * * *' } })).status).toBe(200);
  const written = watchOutputs();
  await Promise.all([tick(firstDue), tick(firstDue)]);
  await aws.idle();
  await tick(firstDue);
  await aws.idle();

  const { runs } = await ask('/v1/jobs/fleet/runs');
  expect(runs).toMatchObject([{ trigger: 'schedule', status: 'completed', nodes: 1000, changed: 1000, failed: 0 }]);
  expect(await storedDigests(aws, 'fleet')).toEqual(singleRenders(NODES, APP));
  expect(new Set(written()).size).toBe(1000);
  expect(await announced(runs[0].id)).toHaveLength(1);

  const output = await call('GET', `/v1/jobs/fleet/outputs/${NODES[7]}/app.conf`);
  expect(await output.text()).toBe(`${NODES[7]} 7.0 4611686018427387911\nrelease one\n`);
  expect((await call('GET', '/v1/jobs/fleet/outputs/absent/app.conf')).status).toBe(404);
});

test('the next run writes no output', async () => {
  const written = watchOutputs();
  await tick(firstDue + MINUTE);
  await aws.idle();
  expect((await ask('/v1/jobs/fleet/runs')).runs).toMatchObject([
    { status: 'completed', nodes: 1000, unchanged: 1000 },
    { changed: 1000 },
  ]);
  expect(written()).toEqual([]);
});

test('epp jobs and epp runs apply a job, run it and show what it changed', async () => {
  const succeed = async (...args) => {
    const { status, stdout, stderr } = await epp(...args);
    said.push(stdout, stderr);
    expect(status, stderr).toBe(0);
    return stdout;
  };
  const file = join(site, 'sample.job.json');
  writeFileSync(file, JSON.stringify({ name: 'sample', ...SAMPLE_JOB }));
  await Promise.all([succeed('jobs', 'apply', file), succeed('jobs', 'delete', 'fleet')]);
  await succeed('runs', 'start', 'sample', '--wait');
  expect(await storedDigests(aws, 'sample')).toEqual(singleRenders());

  await release('two');
  const outcome = await run('sample');
  await expectCleanRun(outcome, 'one', 'two');
  const { id } = outcome.run;
  const [jobs, status, changes] = await Promise.all([
    succeed('jobs', 'list'),
    succeed('runs', 'status', id),
    succeed('runs', 'changes', id),
  ]);
  expect(jobs).toContain('sample');
  expect(jobs).not.toContain('fleet');
  expect(status).toContain('completed');
  expect(changes).toContain('+release two');
});

test('messages that come twice at once, and again after the end, change nothing', async () => {
  await release('three');
  const invoke = worker.invoke.bind(worker);
  const events = [];
  const twice = vi.spyOn(worker, 'invoke').mockImplementation(async (event) => {
    events.push(event);
    const [reply] = await Promise.all([invoke(event), invoke(event)]);
    return reply;
  });
  onTestFinished(() => twice.mockRestore());
  const outcome = await run('sample');
  await expectCleanRun(outcome, 'two', 'three');
  twice.mockRestore();

  await release('four');
  const written = watchOutputs();
  expect(events.length).toBeGreaterThan(outcome.run.chunks.total);
  for (const event of events) expect(await invoke(event)).toEqual({ batchItemFailures: [] });
  expect(await outcomeOf(outcome.run.id)).toEqual(outcome);
  expect(written()).toEqual([]);
});

test('a worker that is killed between two outputs loses nothing', async () => {
  // A job of its own, whose next run would wait some minutes for the dead worker's lease.
  await call('PUT', '/v1/jobs/killed', SAMPLE_JOB);
  await run('killed');
  await release('five');
  let [writes, killed] = [0, 0];
  const stopIntercepting = aws.intercept(async (made) => {
    if (!outputChangedBy(aws, made) || ++writes !== 30) return;
    killed = await worker.kill();
    return new Response(null, { status: 503 });
  });
  onTestFinished(stopIntercepting);
  await expectCleanRun(await run('killed'), 'four', 'five');
  expect(killed).toBeGreaterThan(0);
});

test('an upload during a run is not seen by it', async () => {
  const expected = singleRenders();
  let uploading: Promise<number> | undefined;
  const stopIntercepting = aws.intercept(async ({ caller, operation }) => {
    if (caller !== 'run-worker' || operation !== 'dynamodb:BatchGetItem') return;
    // New instances have nothing cached.
    uploading ??= release('six').then(() => worker.kill());
    await uploading;
  });
  onTestFinished(stopIntercepting);
  const { run: ended, groups } = await run('sample');
  expect(await uploading).toBeGreaterThan(0);
  expect(ended).toMatchObject({ status: 'completed', changed: 40 });
  expect(groups).toEqual([{ nodes: SAMPLE, diff: expect.stringContaining('+release five\n') }]);
  expect(await storedDigests(aws, 'sample')).toEqual(expected);
});

test('a preview shows what another environment would change, and writes no output', async () => {
  const written = watchOutputs();
  const { run: ended, groups } = await run('sample', { preview: 'staging' });
  expect(ended).toMatchObject({ status: 'completed', preview: true, environment: 'staging', changed: 40 });
  expect(groups).toEqual([{ nodes: SAMPLE, diff: expect.stringContaining('-release five\n+release next\n') }]);
  expect(written()).toEqual([]);
  expect(metricTotal('RunsFailed')).toBe(0);
});

test('a chunk that dies fails the run, which names its nodes and renders the others', async () => {
  const before = await storedDigests(aws, 'sample');
  const victim = SAMPLE[20];
  const isRefused = ({ caller, needs }) =>
    caller === 'run-worker' && needs[0].context?.['dynamodb:LeadingKeys']?.includes(`node#${victim}`);
  // The SDK does not retry a 403, which keeps this quick.
  onTestFinished(aws.intercept((made) => (isRefused(made) ? new Response(null, { status: 403 }) : undefined)));
  const hastened = () => aws.requestCounts('run-worker')['sqs:ChangeMessageVisibility'] ?? 0;
  const hastenedBefore = hastened();
  const { run: ended, missing } = await run('sample');
  // After each of five failures: once by the worker, and once by the emulator to spare us the wait.
  expect(hastened() - hastenedBefore).toBe(10);
  expect(worker.logs()).not.toContain('must wait out');

  expect(ended).toMatchObject({ status: 'failed', missing: missing.length });
  expect(missing).toContain(victim);
  const reached = SAMPLE.filter((node) => !missing.includes(node));
  expect(reached.length).toBeGreaterThan(0);
  expect(ended.changed).toBe(reached.length);
  expect(await storedDigests(aws, 'sample')).toEqual({ ...before, ...singleRenders(reached) });
  expect(await announced(ended.id)).toMatchObject([{ Message: expect.stringContaining('"failed"') }]);
  expect([metricTotal('RunsFailed'), metricTotal('RunDeadLetters')]).toEqual([1, 1]);
});

test('the alarm on failed runs watches the metric that the functions write', () => {
  const alarms = aws.deployment.all('AWS::CloudWatch::Alarm').map(({ properties }) => properties);
  const { Namespace, Dimensions } = alarms.find(({ MetricName }) => MetricName === 'RunsFailed');
  const written = JSON.parse(aws.logs().match(/^.*"RunsFailed":1.*$/m)[0]);
  expect(written._aws.CloudWatchMetrics).toMatchObject([
    { Namespace, Dimensions: [Dimensions.map(({ Name }) => Name)] },
  ]);
  expect(written).toMatchObject(Object.fromEntries(Dimensions.map(({ Name, Value }) => [Name, Value])));
});

test('a run whose first message dies ends as failed', async () => {
  const broken = vi.spyOn(worker, 'invoke').mockRejectedValue(new Error('Out of memory'));
  onTestFinished(() => broken.mockRestore());
  expect((await run('sample')).run).toMatchObject({ status: 'failed', nodes: 0 });
});

test('the tick ends a run whose chunks were lost, and names their nodes', async () => {
  const invoke = worker.invoke.bind(worker);
  const losing = vi.spyOn(worker, 'invoke').mockResolvedValue({ batchItemFailures: [] }).mockImplementationOnce(invoke);
  onTestFinished(() => losing.mockRestore());
  const { run: stuck } = await run('sample');
  expect(stuck.status).toBe('running');
  losing.mockRestore();

  // The functions' clocks can't be moved, so the run is made a day older.
  const records = new DynamoRecords(aws.clients.dynamodb, aws.outputs.TableName);
  const state = decode((await records.get(runKey(stuck.id))).body, 'The run');
  await records.put(runKey(stuck.id), encode({ ...state, progressAt: state.progressAt - 24 * 60 * MINUTE }));
  await tick(Date.now());
  expect(await outcomeOf(stuck.id)).toMatchObject({ run: { status: 'failed' }, missing: NODES });
});

test('a node that fails keeps its output, and a job that prunes removes those of nodes that no longer match', async () => {
  const [failing, ...others] = SAMPLE.slice(0, 20);
  const before = await storedDigests(aws, 'sample');
  const expected = {
    ...singleRenders(others),
    ...Object.fromEntries(Object.entries(before).filter(([key]) => key.startsWith(failing))),
  };
  const secret =
    "<% if $facts['slot'] == 0 { fail(\"No ${lookup('password')}\") } %><%= $facts['slot'] %>:<%= lookup('password') %>\n";
  await publish('modules/app/templates/secret.epp', secret);
  await call('PUT', '/v1/jobs/sample', {
    files: BOTH,
    where: "$facts['slot'] % 25 == 0 and $facts['slot'] < 500",
    prune: true,
  });

  const { run: ended, failures, stale } = await run('sample');
  expect(ended).toMatchObject({ status: 'completed', nodes: 20, failed: 1, stale: 20 });
  expect(failures).toMatchObject([{ nodes: [failing] }]);
  expect(stale).toEqual(SAMPLE.slice(20).map((node) => ({ node, files: ['app.conf', 'secret'], removed: true })));
  expect(await storedDigests(aws, 'sample')).toEqual(expected);
});

test('a tick that cannot read the jobs fails, and so raises the alarm on errors', async () => {
  onTestFinished(
    aws.intercept(({ caller }) => (caller === 'run-tick' ? new Response(null, { status: 403 }) : undefined)),
  );
  await expect(tick(Date.now())).rejects.toThrow('The tick failed');
  expect(aws.function('run-tick').logs()).toContain('Could not list the records of jobs#all');
});

test('a secret is in its output, and in no log, report or announcement', async () => {
  expect(await (await call('GET', `/v1/jobs/sample/outputs/${SAMPLE[1]}/secret`)).text()).toBe(`25:${SECRET}-six\n`);
  expect(JSON.stringify([said, await aws.published()])).not.toContain(SECRET);
  expect(aws.logs()).not.toContain(SECRET);
});

test('each call that a handler made is allowed by its role, and each variable that it read is set', () => {
  const records = ['dynamodb:GetItem', 'dynamodb:PutItem'];
  expectWiringHolds(aws, {
    api: [...records, 'dynamodb:Query', 'dynamodb:DeleteItem', 's3:GetObject', 'sqs:SendMessageBatch'],
    'run-worker': [...records, 'dynamodb:BatchGetItem', 's3:PutObject', 's3:DeleteObject', 'sns:Publish'],
    'run-dead-letters': [...records, 'sqs:ReceiveMessage', 'sqs:SendMessageBatch'],
    'run-tick': [...records, 'dynamodb:Query', 'sqs:SendMessageBatch'],
  });
});
