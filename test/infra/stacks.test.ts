import { Template } from 'aws-cdk-lib/assertions';
import { AwsSolutionsChecks } from 'cdk-nag';
import { expect, test } from 'vitest';
import { addStacks } from '../../infra/stacks.ts';
import { ROUTES } from '../../lib/service/routes/index.ts';
import { allowedBy, bundles, CONTEXT, newApp, propertiesOf, text } from './synthesis.ts';

const app = newApp();
const stacks = addStacks(app, bundles);
const storage = Template.fromStack(stacks.storage);
const api = Template.fromStack(stacks.api);

// If this fails, a deployment would replace the resource with an empty one: change the code back, not the id.
test.each([
  ['AWS::S3::Bucket', ['AccessLogs8B620ECA', 'Code5B760EEF', 'Data666C94C7']],
  ['AWS::DynamoDB::Table', ['TableCD117FA1']],
  ['AWS::SQS::Queue', ['UploadsDeadLetters990BC9BA', 'UploadsQueue9C3802C9']],
])('each %s keeps its logical id, is retained, and is apart from the API', (type, ids) => {
  expect(Object.keys(storage.findResources(type)).sort()).toEqual(ids);
  expect(Object.keys(storage.findResources(type, { DeletionPolicy: 'Retain' })).sort()).toEqual(ids);
  api.resourceCountIs(type, 0);
});

test('the topics keep their logical ids, and so their subscribers', () => {
  expect(Object.keys(storage.findResources('AWS::SNS::Topic')).sort()).toEqual([
    'Alarms04B5A0BF',
    'AnnouncementsFFD7F852',
  ]);
});

test('storage runs no function and needs nothing of the API', () => {
  storage.resourceCountIs('AWS::Lambda::Function', 0);
  expect(stacks.storage.dependencies).toEqual([]);
});

test('the code bucket reports changes to the queue, once the queue accepts them', () => {
  const { Properties, DependsOn } = storage.toJSON().Resources.Code5B760EEF;
  const notifications = Properties.NotificationConfiguration.QueueConfigurations;
  expect(notifications.map(({ Event, Queue, Filter }) => [Event, text(Queue), Filter.S3Key.Rules])).toEqual(
    ['s3:ObjectCreated:*', 's3:ObjectRemoved:*'].map((event) => [
      event,
      '<UploadsQueue>',
      [{ Name: 'prefix', Value: 'environments/' }],
    ]),
  );
  expect(DependsOn).toEqual([expect.stringMatching(/^UploadsQueuePolicy/)]);
  api.hasResourceProperties('AWS::Lambda::EventSourceMapping', { FunctionResponseTypes: ['ReportBatchItemFailures'] });
});

test('of current data, only handed-over outputs expire', () => {
  const { Code5B760EEF: code, Data666C94C7: data } = storage.toJSON().Resources;
  const rules = [code, data].flatMap(({ Properties }) => Properties.LifecycleConfiguration.Rules);
  expect(rules.filter((rule) => rule.ExpirationInDays)).toMatchObject([{ Prefix: 'handover/', ExpirationInDays: 1 }]);
});

test("the gateway has the service's routes, each behind IAM, throttled and logged", () => {
  const routes = propertiesOf(api, 'AWS::ApiGatewayV2::Route').map((route) => [
    route.RouteKey,
    route.AuthorizationType,
  ]);
  expect(routes).toEqual(ROUTES.map(({ method, path }) => [`${method} ${path}`, 'AWS_IAM']));
  expect(propertiesOf(api, 'AWS::ApiGatewayV2::Stage')).toMatchObject([
    {
      StageName: '$default',
      DefaultRouteSettings: { ThrottlingRateLimit: 200, ThrottlingBurstLimit: 400 },
      AccessLogSettings: { Format: expect.stringContaining('$context.identity.userArn') },
    },
  ]);
});

const each = (service, actions, resource) => actions.split(' ').map((action) => `${service}:${action} ${resource}`);
const READ_CODE = ['s3:GetObject <Code>/environments/*', 's3:ListBucket <Code>'];

test.each([
  [
    'ApiHandler',
    [
      ...each('dynamodb', 'GetItem BatchGetItem PutItem DeleteItem', '<Table> node#*'),
      'dynamodb:Query <Table> verdicts#*',
      'dynamodb:Query <Table>/index/listing',
      ...each('s3', 'GetObject PutObject DeleteObject', '<Data>/facts/*'),
      ...each('s3', 'GetObject PutObject', '<Data>/handover/*'),
      's3:ListBucket <Data>',
    ],
  ],
  [
    'ValidateUpload',
    [
      ...each('dynamodb', 'UpdateItem DeleteItem', '<Table> verdicts#*'),
      ...each('sqs', 'ReceiveMessage DeleteMessage ChangeMessageVisibility', '<UploadsQueue>'),
      ...each('sqs', 'GetQueueAttributes GetQueueUrl', '<UploadsQueue>'),
      'sns:Publish <Announcements>',
    ],
  ],
])('%s may do its job and nothing else', (name, rights) => {
  const logging = each('logs', 'CreateLogStream PutLogEvents', `<${name}Logs>`);
  expect(allowedBy(api, `${name}Role`)).toEqual([...rights, ...READ_CODE, ...logging].sort());
});

test('every alarm notifies the alarm topic, which lets it', () => {
  const alarms = [storage, api].flatMap((template) => propertiesOf(template, 'AWS::CloudWatch::Alarm'));
  expect(new Set(alarms.map(({ MetricName }) => MetricName))).toEqual(
    new Set([
      'Errors',
      'Throttles',
      '5xx',
      'ThrottledRequests',
      'ApproximateNumberOfMessagesVisible',
      'ApproximateAgeOfOldestMessage',
    ]),
  );
  for (const { AlarmActions } of alarms) expect(AlarmActions.map(text)).toEqual(['<Alarms>']);
  const publishers = propertiesOf(storage, 'AWS::SNS::TopicPolicy')
    .flatMap(({ PolicyDocument }) => PolicyDocument.Statement)
    .filter(({ Effect }) => Effect === 'Allow');
  expect(publishers.map(({ Principal, Resource }) => [Principal.Service, text(Resource)])).toEqual([
    ['cloudwatch.amazonaws.com', '<Alarms>'],
  ]);
});

test("cdk-nag's AwsSolutions pack finds nothing", () => {
  expect(new AwsSolutionsChecks().validateScope(app).violations).toEqual([]);
});

test('a second copy has stacks of its own', () => {
  const copy = addStacks(newApp({ ...CONTEXT, name: 'Staging' }), bundles);
  expect([copy.storage.stackName, copy.api.stackName]).toEqual(['StagingStorage', 'StagingApi']);
  expect(() => addStacks(newApp({ name: 'my copy' }), bundles)).toThrow("The name 'my copy' must be");
});
