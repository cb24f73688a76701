import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { readJson } from '../../lib/formats/json/read.ts';
import { DynamoFactsStore } from '../../lib/stores/aws/dynamo-facts-store.ts';
import { MAX_STALENESS_MS } from '../../lib/stores/aws/s3-files.ts';
import { bundleFunctions } from '../../scripts/bundle-functions.ts';
import {
  type DynamoEmulator,
  handlerEnvironment,
  type S3Emulator,
  startDynamo,
  startS3,
} from '../support/emulators.ts';

const MODULE = 'environments/production/modules/clock';
const RUNTIME = `import { handler } from './api/index.mjs';
process.on('message', async (event) => process.send(await handler(event)));`;

// The bundle runs in a process of its own, in a folder that has no node_modules.
const folder = mkdtempSync(join(tmpdir(), 'eppic-lambda-'));
let s3: S3Emulator;
let dynamo: DynamoEmulator;
let lambda: ChildProcess;
let exit: Promise<unknown[]>;

beforeAll(async () => {
  [s3, dynamo] = await Promise.all([startS3(), startDynamo(), bundleFunctions(folder)]);
  await s3.put(`${MODULE}/types/port.pp`, 'type Clock::Port = Integer[1, 65535]');
  await s3.put(`${MODULE}/functions/label.pp`, 'function clock::label(String $name) { "[${name}]" }');
  await s3.put(`${MODULE}/templates/head.epp`, "# <%= clock::label($trusted['certname']) %> é\n");
  await s3.put(
    `${MODULE}/templates/clock.conf.epp`,
    "<%- | Clock::Port $port | -%>\n<%= epp('clock/head.epp') -%>\nport <%= $port %>\n<%= $facts['drift'] %>\n",
  );
  const facts = readJson('{"drift": {"10": 2.0, "2": 9007199254740993}}', 'facts');
  await new DynamoFactsStore(dynamo.client, dynamo.table).put('web01.example.com', facts);
  writeFileSync(join(folder, 'runtime.mjs'), RUNTIME);
  lambda = fork(join(folder, 'runtime.mjs'), { cwd: folder, execArgv: [], env: handlerEnvironment(s3, dynamo) });
  exit = once(lambda, 'exit');
});

afterAll(async () => {
  lambda?.kill();
  await exit;
  await Promise.all([s3?.stop(), dynamo?.stop()]);
  rmSync(folder, { recursive: true });
});

async function call(request, accept = 'text/plain') {
  lambda.send({
    version: '2.0',
    routeKey: 'POST /v1/render',
    rawPath: '/v1/render',
    rawQueryString: '',
    headers: { accept, host: 'api.example.com', 'content-type': 'application/json' },
    requestContext: { domainName: 'api.example.com', http: { method: 'POST', path: '/v1/render' }, stage: '$default' },
    body: JSON.stringify(request),
    isBase64Encoded: false,
  });
  const [reply] = await Promise.race([once(lambda, 'message'), exit]);
  if (!reply?.statusCode) throw new Error('The handler exited');
  const text = Buffer.from(reply.body, reply.isBase64Encoded ? 'base64' : 'utf8').toString();
  return { status: reply.statusCode, text };
}

const request = { template: 'clock/clock.conf.epp', node: 'WEB01.example.com', values: { port: 123 } };

test('renders a module from S3 with facts from DynamoDB, downloads it once, and notices a replacement', async () => {
  const rest = 'port 123\n{10 => 2.0, 2 => 9007199254740993}\n';
  const expected = { status: 200, text: `# [web01.example.com] é\n${rest}` };
  const downloads = () => s3.reads.splice(0).filter((read) => read.startsWith(`200 ${MODULE}`));
  expect(await call(request)).toEqual(expected);
  expect(downloads()).toHaveLength(4);

  expect(await call(request)).toEqual(expected);
  expect(downloads()).toEqual([]);

  await s3.put(`${MODULE}/templates/head.epp`, '# replaced\n');
  expect(MAX_STALENESS_MS).toBeLessThanOrEqual(5000);
  await sleep(MAX_STALENESS_MS + 10);
  expect(await call(request)).toEqual({ status: 200, text: `# replaced\n${rest}` });
  expect(downloads()).toEqual([`200 ${MODULE}/templates/head.epp`]);
});

test.each([
  [{ values: { port: 0 } }, 422],
  [{ template: 'clock/none.epp' }, 422],
  [{ node: 'nobody' }, 404],
  [{ environment: 'nowhere' }, 404],
])('%j gives %i', async (change, status) => {
  expect((await call({ ...request, ...change })).status).toBe(status);
});

test('a bare file keeps a leading byte order mark', async () => {
  expect((await call({ source: '<%= $mark %>x', values: { mark: '\ufeff' } })).text).toBe('\ufeffx');
});

test('an answer that Lambda cannot return is refused, not cut', async () => {
  const { status, text } = await call({ source: '<%= $a %>'.repeat(7), values: { a: 'x'.repeat(1_000_000) } });
  expect([status, JSON.parse(text).code]).toEqual([500, 'reply-too-large']);
});

test('the bundle holds the regular expression library that is loaded on first use', async () => {
  const source = "<%= 'abab' =~ /\\A(?<pair>a\\h)\\g<pair>\\z/ %>";
  expect(await call({ source })).toEqual({ status: 200, text: 'true' });
});
