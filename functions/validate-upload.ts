import { MetricUnit } from '@aws-lambda-powertools/metrics';
import { DynamoDBClient } from '@aws-sdk/client-dynamodb';
import { S3Client } from '@aws-sdk/client-s3';
import { SNSClient } from '@aws-sdk/client-sns';
import type { SQSBatchResponse, SQSEvent, SQSRecord } from 'aws-lambda';
import { type Outcome, revalidate, type Validation } from '../lib/service/uploads/revalidate.ts';
import { uploadAt } from '../lib/service/uploads/upload.ts';
import { CLIENT_OPTIONS, engineSettings, setting } from '../lib/stores/aws/settings.ts';
import { DynamoVerdictStore } from '../lib/stores/aws/uploads/dynamo-verdict-store.ts';
import { changedKeys } from '../lib/stores/aws/uploads/s3-events.ts';
import { S3Uploads } from '../lib/stores/aws/uploads/s3-uploads.ts';
import { SnsAnnouncer } from '../lib/stores/aws/uploads/sns-announcer.ts';
import { consume } from './support/batches.ts';
import { logger, metrics } from './support/telemetry.ts';

const METRICS: Readonly<Record<Outcome, string>> = {
  passed: 'UploadsPassed',
  failed: 'UploadsFailed',
  deleted: 'UploadsDeleted',
  superseded: 'UploadsSuperseded',
};

const validation: Validation = {
  files: new S3Uploads(new S3Client(CLIENT_OPTIONS), setting('EPP_CODE_BUCKET')),
  ledger: new DynamoVerdictStore(new DynamoDBClient(CLIENT_OPTIONS), setting('EPP_TABLE')),
  announcer: new SnsAnnouncer(new SNSClient(CLIENT_OPTIONS), setting('EPP_TOPIC_ARN')),
  settings: engineSettings(),
};

/** Takes S3's events from the queue, and names the messages that must come again. */
export function handler(event: SQSEvent): Promise<SQSBatchResponse> {
  return consume(event, handleMessage, 'UploadMessagesReturned');
}

async function handleMessage({ messageId, body }: SQSRecord): Promise<void> {
  for (const upload of changedKeys(body).flatMap((key) => uploadAt(key) ?? [])) {
    const outcome = await revalidate(upload, validation);
    logger.info('Checked an upload', { messageId, ...upload, outcome });
    metrics.addMetric(METRICS[outcome], MetricUnit.Count, 1);
  }
}
