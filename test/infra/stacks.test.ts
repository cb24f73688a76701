import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { App } from 'aws-cdk-lib';
import { Template } from 'aws-cdk-lib/assertions';
import { afterAll, beforeAll, expect, test } from 'vitest';
import cdk from '../../cdk.json' with { type: 'json' };
import { addStacks } from '../../infra/stacks.ts';

const folder = mkdtempSync(join(tmpdir(), 'eppic-synth-'));
let storage: Template;
let api: Template;

beforeAll(() => {
  mkdirSync(join(folder, 'api'));
  writeFileSync(join(folder, 'api/index.mjs'), '');
  const stacks = addStacks(new App({ outdir: join(folder, 'out'), context: cdk.context }), folder);
  storage = Template.fromStack(stacks.storage);
  api = Template.fromStack(stacks.api);
});
afterAll(() => rmSync(folder, { recursive: true }));

const propertiesOf = (type) => Object.values(api.findResources(type)).map(({ Properties }) => Properties);

// If this fails, a deployment would replace the resource with an empty one: change the code back, not the id.
test.each([
  ['AWS::S3::Bucket', 'Code5B760EEF'],
  ['AWS::DynamoDB::Table', 'TableCD117FA1'],
])('the %s keeps its logical id, is retained, and is apart from the API', (type, id) => {
  expect(Object.keys(storage.findResources(type, { DeletionPolicy: 'Retain' }))).toEqual([id]);
  api.resourceCountIs(type, 0);
});

test('every route needs IAM authorization', () => {
  const routes = propertiesOf('AWS::ApiGatewayV2::Route').map((route) => [route.RouteKey, route.AuthorizationType]);
  expect(routes).toEqual(['render', 'validate', 'dump'].map((action) => [`POST /v1/${action}`, 'AWS_IAM']));
});

test('the function runs Node 24 on arm64, knows its stores, and only reads them', () => {
  const [handler] = propertiesOf('AWS::Lambda::Function');
  expect(handler).toMatchObject({ Runtime: 'nodejs24.x', Architectures: ['arm64'], Handler: 'index.handler' });
  expect(Object.keys(handler.Environment.Variables)).toEqual(['EPP_CODE_BUCKET', 'EPP_TABLE', 'EPP_ENGINE_SETTINGS']);
  const statements = propertiesOf('AWS::IAM::Policy').flatMap((policy) => policy.PolicyDocument.Statement);
  expect(statements.flatMap(({ Action }) => Action).sort()).toEqual([
    'dynamodb:GetItem',
    's3:GetObject',
    's3:ListBucket',
  ]);
});
