import { expect, test } from 'vitest';
import { allows } from './support/policy.ts';

const statements = [
  { Effect: 'Allow', Action: ['s3:Get*', 's3:PutObject'], Resource: 'arn:aws:s3:::a.b/facts/*' },
  { Effect: 'Deny', Action: 's3:PutObject', Resource: 'arn:aws:s3:::a.b/facts/locked' },
  {
    Effect: 'Allow',
    Action: 'dynamodb:BatchGetItem',
    Resource: 'table',
    Condition: { 'ForAllValues:StringLike': { 'dynamodb:LeadingKeys': ['node#*'] } },
  },
];

test.each([
  [true, 's3:GetObject', 'arn:aws:s3:::a.b/facts/x/y'],
  [true, 's3:PutObject', 'arn:aws:s3:::a.b/facts/x'],
  [false, 's3:DeleteObject', 'arn:aws:s3:::a.b/facts/x'],
  [false, 's3:GetObject', 'arn:aws:s3:::a.b/handover/x'],
  [false, 's3:GetObject', 'arn:aws:s3:::a-b/facts/x'],
  [false, 's3:PutObject', 'arn:aws:s3:::a.b/facts/locked'],
  [true, 'dynamodb:BatchGetItem', 'table', ['node#a', 'node#b']],
  [false, 'dynamodb:BatchGetItem', 'table', ['node#a', 'verdicts#b']],
  [false, 'dynamodb:BatchGetItem', 'table', []],
  [false, 'dynamodb:BatchGetItem', 'table/index/listing', ['node#a']],
])('%s: %s on %s %j', (allowed, action, resource, keys) => {
  expect(allows(statements, { action, resource, context: { 'dynamodb:LeadingKeys': keys } })).toBe(allowed);
});

test('what the evaluator does not know is an error, not a pass', () => {
  const need = { action: 's3:GetObject', resource: 'x' };
  const all = { Effect: 'Allow', Action: '*', Resource: '*' };
  expect(() => allows([{ ...all, NotResource: 'x' }], need)).toThrow('NotResource');
  expect(() => allows([{ ...all, Condition: { Bool: { a: 'true' } } }], need)).toThrow('Bool');
});
