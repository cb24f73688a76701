import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { describeDeployment } from '../../infra/outputs.ts';

const folder = mkdtempSync(join(tmpdir(), 'eppic-outputs-'));
afterAll(() => rmSync(folder, { recursive: true }));

function describeOutputs(stacks: object): string {
  const file = join(folder, 'outputs.json');
  writeFileSync(file, JSON.stringify(stacks));
  return describeDeployment(file);
}

const StagingStorage = { CodeBucketName: 'staging-code', AlarmTopicArn: 'arn:alarms', TableName: 'table' };

test('a deployment ends with its endpoint and bucket, whatever the stacks are called', () => {
  expect(describeOutputs({ StagingStorage, StagingApi: { Endpoint: 'https://api.example.com' } })).toBe(
    'Endpoint:     https://api.example.com\nCode bucket:  staging-code\nAlarm topic:  arn:alarms',
  );
});

test('a missing output is named', () => {
  expect(() => describeOutputs({ StagingStorage })).toThrow('has the output Endpoint');
});
