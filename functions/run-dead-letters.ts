import { MetricUnit } from '@aws-lambda-powertools/metrics';
import type { SQSBatchResponse, SQSEvent, SQSRecord } from 'aws-lambda';
import { handleDeadLetter } from '../lib/service/runs/worker.ts';
import { consume } from './support/batches.ts';
import { describeStep, observedRunStores } from './support/runs.ts';
import { logger, metrics } from './support/telemetry.ts';

const stores = observedRunStores();

/** Gives up on the steps that kept failing, so that their runs end. */
export function handler(event: SQSEvent): Promise<SQSBatchResponse> {
  return consume(event, giveUp, 'RunDeadLettersReturned');
}

async function giveUp(record: SQSRecord): Promise<void> {
  logger.error('A step of a run kept failing', describeStep(record));
  await handleDeadLetter(record.body, stores);
  metrics.addMetric('RunDeadLetters', MetricUnit.Count, 1);
}
