import { join } from 'node:path';
import { SendMessageBatchCommand } from '@aws-sdk/client-sqs';
import { CfnOutput, Duration, Stack } from 'aws-cdk-lib';
import { HttpApi, HttpMethod } from 'aws-cdk-lib/aws-apigatewayv2';
import { HttpLambdaIntegration } from 'aws-cdk-lib/aws-apigatewayv2-integrations';
import { Stream } from 'aws-cdk-lib/aws-kinesis';
import { Code, Function as LambdaFunction, Runtime } from 'aws-cdk-lib/aws-lambda';
import { SqsEventSource } from 'aws-cdk-lib/aws-lambda-event-sources';
import { Bucket } from 'aws-cdk-lib/aws-s3';
import { Schedule, ScheduleExpression, ScheduleTargetInput } from 'aws-cdk-lib/aws-scheduler';
import { SqsSendMessage } from 'aws-cdk-lib/aws-scheduler-targets';
import { Queue } from 'aws-cdk-lib/aws-sqs';
import { afterAll, expect, test } from 'vitest';
import { startEmulatedAws } from '../../scripts/emulated-aws/index.ts';
import { wiringFaults } from './support/wiring.ts';

// The harness itself, on stacks that it has never seen.

const handlers = join(import.meta.dirname, 'handlers');

function addStacks(scope, bundles) {
  const bucket = new Bucket(new Stack(scope, 'Kept'), 'Results');
  const stack = new Stack(scope, 'Toy');
  const lambda = (name, environment) =>
    new LambdaFunction(stack, name, {
      runtime: Runtime.NODEJS_24_X,
      code: Code.fromAsset(join(bundles, name)),
      handler: 'index.handler',
      timeout: Duration.seconds(20),
      environment,
    });

  const deadLetterQueue = { queue: new Queue(stack, 'Dead'), maxReceiveCount: 3 };
  const queue = new Queue(stack, 'Work', { deadLetterQueue, visibilityTimeout: Duration.minutes(2) });
  new CfnOutput(stack, 'QueueUrl', { value: queue.queueUrl });
  const worker = lambda('worker', { EPP_BUCKET: bucket.bucketName });
  worker.addEventSource(new SqsEventSource(queue, { batchSize: 2, maxConcurrency: 2, reportBatchItemFailures: true }));
  bucket.grantPut(worker, 'ok/*');
  const input = ScheduleTargetInput.fromText('ok/<aws.scheduler.scheduled-time>');
  new Schedule(stack, 'Tick', {
    schedule: ScheduleExpression.rate(Duration.hours(1)),
    target: new SqsSendMessage(queue, { input }),
  });

  const api = new HttpApi(stack, 'Api');
  const integration = new HttpLambdaIntegration('Echo', lambda('echo'));
  for (const path of ['/a/{rest+}', '/a/{name}', '/a/b'])
    api.addRoutes({ path, methods: [HttpMethod.POST], integration });
}

const aws = await startEmulatedAws({ app: { addStacks, handlers }, redeliverAfterSeconds: 0 });
afterAll(() => aws.stop());

const post = (path, options) => fetch(aws.url + path, { method: 'POST', ...options });
const deliveries = (body) => aws.logs().split(`${body}: delivery`).length - 1;

async function work(...bodies) {
  const Entries = bodies.map((MessageBody, index) => ({ Id: `m${index}`, MessageBody }));
  await aws.clients.sqs.send(new SendMessageBatchCommand({ QueueUrl: aws.outputs.QueueUrl, Entries }));
  await aws.idle();
}

test('only the failed message of a batch comes again, until it is a dead letter', async () => {
  await work('ok/1', 'poison', 'ok/2', 'ok/3');
  expect(['ok/1', 'ok/2', 'ok/3', 'poison'].map(deliveries)).toEqual([1, 1, 1, 3]);
  expect(aws.logs()).not.toMatch(/batch of [3-9]/);
  expect(await aws.messages('Dead')).toEqual(['poison']);
  expect(aws.requestCounts('worker')['s3:PutObject']).toBe(3);
});

test("a killed worker's message comes again", async () => {
  const remove = aws.intercept(async ({ operation }) => {
    if (operation !== 's3:PutObject') return;
    remove();
    await aws.function('worker').kill();
  });
  await work('ok/killed');
  expect(deliveries('ok/killed')).toBe(2);
  expect(aws.logs()).toContain('SIGKILL');
});

test('a schedule fires when told to, with the time in its input', async () => {
  await aws.fireSchedule('Tick', new Date('2026-01-02T03:04:00Z'));
  await aws.idle();
  expect(aws.logs()).toContain('ok/2026-01-02T03:04:00Z');
});

test('a call outside the role and a variable that is not set are both found', async () => {
  await work('forbidden', 'unset');
  expect(wiringFaults(aws)).toEqual([
    expect.stringMatching(/^worker may not .*s3:PutObject.*\/forbidden"/),
    'worker reads EPP_UNSET, which is not set',
  ]);
});

test("the most specific of the template's routes answers, and there are no others", async () => {
  expect(await (await post('/a/b')).json()).toMatchObject({ routeKey: 'POST /a/b' });
  expect(await (await post('/a/c')).json()).toMatchObject({ pathParameters: { name: 'c' } });
  expect(await (await post('/a/c/d')).json()).toMatchObject({ pathParameters: { rest: 'c/d' } });
  expect((await post('/b')).status).toBe(404);
  expect((await fetch(`${aws.url}/a/b`)).status).toBe(404);
});

test('a function inherits no variable', async () => {
  const { variables } = await (await post('/a/b')).json();
  expect(variables).not.toContain('PATH');
  expect(variables).not.toContain('EPP_BUCKET');
});

test("Lambda's 6 MB hold in both directions", async () => {
  expect((await post('/a/b', { body: 'x'.repeat(6 * 2 ** 20) })).status).toBe(413);
  expect((await post(`/a/b?size=${6 * 2 ** 20}`)).status).toBe(500);
  expect(await (await post('/a/b?size=6000000')).text()).toHaveLength(6_000_000);
});

test('pages of other origins reach neither the API nor the stores', async () => {
  for (const url of [`${aws.url}/a/b`, aws.variables.AWS_ENDPOINT_URL]) {
    expect((await fetch(url, { method: 'POST', headers: { origin: 'https://example.com' } })).status).toBe(403);
  }
});

test('a resource that is not emulated stops the start', async () => {
  const addStacks = (scope) => new Stream(new Stack(scope, 'Other'), 'Events');
  await expect(startEmulatedAws({ app: { addStacks, handlers } })).rejects.toThrow(
    'not emulated: AWS::Kinesis::Stream',
  );
});
