import pLimit from 'p-limit';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startEmulatedAws } from '../../scripts/emulated-aws/index.ts';
import { clientOf } from '../e2e/support/client.ts';
import { expectWiringHolds } from '../e2e/support/wiring.ts';

const REQUESTS = 5000;
// These counts and the number of kinds have no common factor, so every combination comes up.
const ENVIRONMENTS = ['production', 'staging', 'feature_x'];
const NODES = 47;
const SECRET = 'hunter2';

const nodeName = (index) => `node${index}.example.com`;
const factsOf = (index) => `{"slot":${index},"load":${index}.0,"serial":${2n ** 62n + BigInt(index)}}`;
const filesOf = (environment) => ({
  'hiera.yaml': 'version: 5\nhierarchy:\n  - name: all\n    paths: ["slots/%{facts.slot}.yaml", common.yaml]\n',
  'data/common.yaml': `role: plain-${environment}\npassword: ${SECRET}-${environment}\nlookup_options:\n  password:\n    convert_to: Sensitive\n`,
  'data/slots/7.yaml': `role: seventh-${environment}\n`,
  'modules/app/templates/app.epp': `<%- | $id | -%>\n${environment} <%= $trusted['certname'] %> <%= $facts['serial'] %> <%= lookup('role') %> <%= $id %>`,
  'modules/app/templates/secret.epp': "<%= $facts['slot'] %>:<%= lookup('password') %>",
  'modules/app/templates/port.epp': '<%- | Integer $port | -%>',
});

const aws = await startEmulatedAws();
const client = clientOf(aws);
beforeAll(async () => {
  for (const environment of ENVIRONMENTS) {
    for (const [path, text] of Object.entries(filesOf(environment))) await client.upload(environment, path, text);
  }
  for (let index = 0; index < NODES; index++)
    await client.call('PUT', `/v1/nodes/${nodeName(index)}/facts`, factsOf(index));
  await aws.idle();
});
afterAll(() => aws.stop());

async function answerOf(pending, status) {
  const reply = await pending;
  const text = await reply.text();
  expect(reply.status, text).toBe(status);
  return text;
}

const KINDS = [
  async ({ id, slot, node, environment }) => {
    const request = { template: 'app/app.epp', values: { id }, node, environment };
    const role = `${slot === 7 ? 'seventh' : 'plain'}-${environment}`;
    expect(await answerOf(client.render(request, { accept: 'text/plain' }), 200)).toBe(
      `${environment} ${node} ${2n ** 62n + BigInt(slot)} ${role} ${id}`,
    );
  },
  async ({ slot, node, environment }) => {
    const answer = JSON.parse(await answerOf(client.render({ template: 'app/secret.epp', node, environment }), 200));
    expect(answer).toMatchObject({ output: `${slot}:${SECRET}-${environment}`, sensitive: true });
  },
  async ({ id, slot, node, environment }) => {
    const request = { source: "<%= $facts['load'] %> <%= $facts['laid'] %>", facts: { laid: id }, node, environment };
    expect(JSON.parse(await answerOf(client.render(request), 200))).toMatchObject({
      output: `${slot}.0 ${id}`,
      sensitive: false,
    });
  },
  async ({ id, node, environment }) => {
    const failures = [`fail("${id} \${lookup('password')}")`, "epp('app/port.epp', { port => lookup('password') })"];
    const source = `${'\n'.repeat(id % 5)}<%= ${failures[Math.floor(id / KINDS.length) % failures.length]} %>`;
    const text = await answerOf(client.render({ source, node, environment }), 422);
    const [diagnostic] = JSON.parse(text).diagnostics;
    expect([diagnostic, ...(diagnostic.trace ?? [])].map(({ line }) => line)).toContain((id % 5) + 1);
    expect(text).not.toContain(SECRET);
  },
  async ({ slot, node }) => {
    expect(await answerOf(client.call('GET', `/v1/nodes/${node}/facts`), 200)).toBe(factsOf(slot));
  },
  async ({ id, environment }) => {
    const request = { source: `${' '.repeat(id % 60)}<% ) %>`, environment };
    const answer = JSON.parse(await answerOf(client.call('POST', '/v1/validate', request), 422));
    expect(answer.diagnostics[0].column).toBe((id % 60) + 4);
  },
  async ({ id, environment }) => {
    const request = { source: 'x', values: `{ a => Sensitive('${SECRET}') }`, node: `absent${id}`, environment };
    expect(JSON.parse(await answerOf(client.render(request), 404)).detail).toContain(`'absent${id}'`);
  },
  async ({ id }) => {
    const reply = client.call('PUT', `/v1/nodes/new${id}/facts`, { id, token: SECRET });
    expect(JSON.parse(await answerOf(reply, 200))).toMatchObject({ node: `new${id}`, stored: true });
  },
];

test('5,000 mixed requests, 50 at a time, each get their own answer, and no secret is logged', async () => {
  const ids = Array.from({ length: REQUESTS }, (_, id) => id);
  await pLimit(50).map(ids, (id) => {
    const slot = id % NODES;
    return KINDS[id % KINDS.length]({
      id,
      slot,
      node: nodeName(slot),
      environment: ENVIRONMENTS[id % ENVIRONMENTS.length],
    });
  });

  const logs = aws.logs();
  expect(logs.match(/Answered a request/g)).toHaveLength(REQUESTS + NODES);
  expect(logs.includes(SECRET)).toBe(false);
  expectWiringHolds(aws, { api: ['dynamodb:PutItem', 'dynamodb:BatchGetItem', 's3:GetObject'] });
}, 240_000);
