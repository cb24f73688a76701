import { MetricUnit } from '@aws-lambda-powertools/metrics';
import type { SQSBatchResponse, SQSEvent, SQSRecord } from 'aws-lambda';
import { handleMessage } from '../lib/service/runs/worker.ts';
import { setting } from '../lib/stores/aws/settings.ts';
import { consume } from './support/batches.ts';
import { retrySoon } from './support/retries.ts';
import { describeStep, observedRunStores } from './support/runs.ts';
import { logger, metrics } from './support/telemetry.ts';

const stores = observedRunStores();

/** Plans runs, renders their chunks and ends them, and names the messages that must come again. */
export function handler(event: SQSEvent): Promise<SQSBatchResponse> {
  return consume(event, work, 'RunMessagesReturned');
}

async function work(record: SQSRecord): Promise<void> {
  const step = describeStep(record);
  // A timeout leaves no other trace of which run it hit.
  logger.info('Began a step of a run', step);
  const started = performance.now();
  await handleMessage(record.body, stores).catch(async (error: unknown) => {
    await retrySoon(record, setting('EPP_RUN_QUEUE_URL'));
    throw error;
  });
  const durationMs = Math.round(performance.now() - started);
  logger.info('Did a step of a run', { ...step, durationMs });
  metrics.addMetric('RunStepDuration', MetricUnit.Milliseconds, durationMs);
}
