import { DynamoDBClient } from '@aws-sdk/client-dynamodb';
import { S3Client } from '@aws-sdk/client-s3';
import { S3Reader } from './code/s3-reader.ts';
import { DynamoFactsStore } from './facts/dynamo-facts-store.ts';
import { Handover } from './handover.ts';
import { DynamoRecords } from './runs/dynamo-records.ts';
import { S3Objects } from './runs/s3-objects.ts';
import { CLIENT_OPTIONS, setting } from './settings.ts';
import { DynamoVerdictStore } from './uploads/dynamo-verdict-store.ts';

/** The SDK's usual three, less the direct one that was already made. */
const ATTEMPTS_LEFT = 2;

export interface Names {
  readonly codeBucket: string;
  readonly dataBucket: string;
  readonly table: string;
}

export interface SdkStores {
  readonly reader: S3Reader;
  readonly facts: DynamoFactsStore;
  readonly retryingReader: S3Reader;
  readonly retryingFacts: DynamoFactsStore;
  readonly verdicts: DynamoVerdictStore;
  readonly records: DynamoRecords;
  readonly data: S3Objects;
  readonly outputs: S3Objects;
  readonly handover: Handover;
}

/** The part of the API's stores that needs the SDK. */
export function sdkStores({ codeBucket, dataBucket, table }: Names): SdkStores {
  const s3 = new S3Client(CLIENT_OPTIONS);
  const dynamo = new DynamoDBClient(CLIENT_OPTIONS);
  const retrying = { ...CLIENT_OPTIONS, maxAttempts: ATTEMPTS_LEFT };
  return {
    reader: new S3Reader(s3, codeBucket),
    facts: new DynamoFactsStore({ dynamo, table, s3, dataBucket }),
    retryingReader: new S3Reader(new S3Client(retrying), codeBucket),
    retryingFacts: new DynamoFactsStore({ dynamo: new DynamoDBClient(retrying), table, s3, dataBucket }),
    verdicts: new DynamoVerdictStore(dynamo, table),
    records: new DynamoRecords(dynamo, table),
    data: new S3Objects(s3, dataBucket),
    get outputs() {
      return new S3Objects(s3, setting('EPP_OUTPUTS_BUCKET'));
    },
    handover: new Handover(s3, dataBucket),
  };
}
