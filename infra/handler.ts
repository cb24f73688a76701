import type { Duration } from 'aws-cdk-lib';
import type { ITable } from 'aws-cdk-lib/aws-dynamodb';
import { PolicyStatement, Role, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import { Architecture, Code, Function as LambdaFunction, LoggingFormat, Runtime } from 'aws-cdk-lib/aws-lambda';
import { SqsEventSource } from 'aws-cdk-lib/aws-lambda-event-sources';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import type { ITopic } from 'aws-cdk-lib/aws-sns';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import { Construct } from 'constructs';
import type { Setting } from '../lib/stores/aws/settings.ts';
import { addAlarm } from './alarms.ts';
import { addLogGroup } from './logs.ts';
import { acknowledge } from './nag.ts';

interface HandlerProps {
  /** The folder that holds its index.mjs. */
  readonly bundle: string;
  readonly timeout: Duration;
  readonly settings: Partial<Record<Setting, string>>;
  readonly alarmTopic: ITopic;
}

/** A function with its own role, logs and alarms. It may do nothing but log until it is allowed more. */
export class Handler extends Construct {
  readonly function: LambdaFunction;
  readonly #role: Role;

  constructor(scope: Construct, id: string, { bundle, timeout, settings, alarmTopic: topic }: HandlerProps) {
    super(scope, id);

    // The default role could write to every log group of the account.
    this.#role = new Role(this, 'Role', { assumedBy: new ServicePrincipal('lambda.amazonaws.com') });
    const logGroup = addLogGroup(this, 'Logs');
    logGroup.grantWrite(this.#role);

    this.function = new LambdaFunction(this, 'Function', {
      runtime: Runtime.NODEJS_24_X,
      architecture: Architecture.ARM_64,
      code: Code.fromAsset(bundle),
      handler: 'index.handler',
      // One whole vCPU: parsing and rendering are single-threaded and bound by it.
      memorySize: 1769,
      timeout,
      environment: settings,
      role: this.#role,
      logGroup,
      loggingFormat: LoggingFormat.JSON,
    });

    acknowledge(this.function, 'L1', 'The handlers are bundled for Node 24 and tested on it, so they move together.');

    addAlarm(this, 'ErrorsAlarm', {
      metric: this.function.metricErrors(),
      description: `${this.node.path}: the function crashed or timed out. See its logs.`,
      topic,
    });
    addAlarm(this, 'ThrottlesAlarm', {
      metric: this.function.metricThrottles(),
      description: `${this.node.path}: Lambda refused calls. Check the account's concurrency quota.`,
      topic,
    });
  }

  allow(actions: string[], resource: string, conditions?: Record<string, unknown>): void {
    this.#role.addToPolicy(new PolicyStatement({ actions, resources: [resource], conditions }));
  }

  allowObjects(actions: string[], bucket: IBucket, prefix: string): void {
    this.allow(actions, bucket.arnForObjects(`${prefix}*`));
    acknowledge(
      this.#role,
      'IAM5',
      'Object keys are not known in advance. Each wildcard covers one prefix of a bucket.',
    );
  }

  /** With no prefix condition: without this right, S3 answers a read of a missing key with 403 instead of 404. */
  allowListing(bucket: IBucket): void {
    this.allow(['s3:ListBucket'], bucket.bucketArn);
  }

  /** Only the items about things of those `kinds`, as in `itemKey`. */
  allowItems(actions: string[], table: ITable, ...kinds: string[]): void {
    const keys = kinds.map((kind) => `${kind}#*`);
    this.allow(actions, table.tableArn, { 'ForAllValues:StringLike': { 'dynamodb:LeadingKeys': keys } });
  }

  /** The handler must answer with the messages that failed: only those come again. */
  consume(queue: IQueue, options: { batchSize: number; maxConcurrency: number }): void {
    this.function.addEventSource(new SqsEventSource(queue, { ...options, reportBatchItemFailures: true }));
  }
}
