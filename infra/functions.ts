import { join } from 'node:path';
import { Duration } from 'aws-cdk-lib';
import type { Construct } from 'constructs';
import type { EngineSettings } from '../lib/engine/engine.ts';
import { LISTING_INDEX } from '../lib/stores/aws/table.ts';
import { Handler } from './handler.ts';
import type { EppicStorage } from './storage.ts';
import { CODE_PREFIX, VALIDATION_TIMEOUT } from './uploads.ts';

interface Wiring {
  readonly storage: EppicStorage;
  readonly bundles: string;
  readonly engine: EngineSettings;
}

export function addApiFunction(scope: Construct, wiring: Wiring): Handler {
  const { table, dataBucket, alarmTopic } = wiring.storage;
  const handler = new Handler(scope, 'ApiHandler', {
    bundle: join(wiring.bundles, 'api'),
    // Under the 30 s that an HTTP API waits.
    timeout: Duration.seconds(29),
    settings: { ...commonSettings(wiring), EPP_DATA_BUCKET: dataBucket.bucketName },
    alarmTopic,
  });
  allowReadingCode(handler, wiring);
  handler.allowItems(
    ['dynamodb:GetItem', 'dynamodb:BatchGetItem', 'dynamodb:PutItem', 'dynamodb:DeleteItem'],
    table,
    'node',
  );
  handler.allowItems(['dynamodb:Query'], table, 'verdicts');
  handler.allow(['dynamodb:Query'], `${table.tableArn}/index/${LISTING_INDEX}`);
  handler.allowObjects(['s3:GetObject', 's3:PutObject', 's3:DeleteObject'], dataBucket, 'facts/');
  // A signed link has the rights of the role that signed it.
  handler.allowObjects(['s3:GetObject', 's3:PutObject'], dataBucket, 'handover/');
  handler.allowListing(dataBucket);
  return handler;
}

export function addValidateUploadFunction(scope: Construct, wiring: Wiring): void {
  const { table, uploadQueue, announcementTopic, alarmTopic } = wiring.storage;
  const handler = new Handler(scope, 'ValidateUpload', {
    bundle: join(wiring.bundles, 'validate-upload'),
    timeout: VALIDATION_TIMEOUT,
    settings: { ...commonSettings(wiring), EPP_TOPIC_ARN: announcementTopic.topicArn },
    alarmTopic,
  });
  allowReadingCode(handler, wiring);
  handler.allowItems(['dynamodb:UpdateItem', 'dynamodb:DeleteItem'], table, 'verdicts');
  handler.allow(['sns:Publish'], announcementTopic.topicArn);
  // Bounded, so that a large upload leaves the account's concurrency to the API.
  handler.consume(uploadQueue, { batchSize: 10, maxConcurrency: 5 });
}

function commonSettings({ storage, engine }: Wiring) {
  return {
    EPP_CODE_BUCKET: storage.codeBucket.bucketName,
    EPP_TABLE: storage.table.tableName,
    EPP_ENGINE_SETTINGS: JSON.stringify(engine),
  };
}

function allowReadingCode(handler: Handler, { storage }: Wiring): void {
  handler.allowObjects(['s3:GetObject'], storage.codeBucket, CODE_PREFIX);
  handler.allowListing(storage.codeBucket);
}
