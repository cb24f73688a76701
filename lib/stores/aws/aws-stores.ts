import { DynamoDBClient } from '@aws-sdk/client-dynamodb';
import { S3Client } from '@aws-sdk/client-s3';
import type { EngineSettings } from '../../engine/engine.ts';
import type { Stores } from '../../service/stores.ts';
import { DynamoFactsStore } from './dynamo-facts-store.ts';
import { S3CodeStore } from './s3-code-store.ts';

/** The SDK waits for ever by default. With these, a stalled call is retried while the caller still listens. */
const requestHandler = { connectionTimeout: 2000, socketTimeout: 5000 };

/** The stores that a function's environment variables name. */
export function awsStores(): Stores {
  return {
    code: new S3CodeStore(new S3Client({ requestHandler }), setting('EPP_CODE_BUCKET'), undefined, engineSettings()),
    facts: new DynamoFactsStore(new DynamoDBClient({ requestHandler }), setting('EPP_TABLE')),
  };
}

function engineSettings(): EngineSettings {
  return JSON.parse(process.env.EPP_ENGINE_SETTINGS ?? '{}');
}

function setting(name: string): string {
  const value = process.env[name];
  if (!value) throw new Error(`The environment variable ${name} is not set`);
  return value;
}
