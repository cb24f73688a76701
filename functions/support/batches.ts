import { BatchProcessor, EventType, processPartialResponse } from '@aws-lambda-powertools/batch';
import { MetricUnit } from '@aws-lambda-powertools/metrics';
import type { SQSBatchResponse, SQSEvent, SQSRecord } from 'aws-lambda';
import { describeFault } from './faults.ts';
import { logger, metrics } from './telemetry.ts';

/** Handles each message of a batch, and names those that must come again. They count towards `returnedMetric`. */
export async function consume(
  event: SQSEvent,
  handle: (record: SQSRecord) => Promise<void>,
  returnedMetric: string,
): Promise<SQSBatchResponse> {
  const handleOrLog = (record: SQSRecord) =>
    handle(record).catch((error: unknown) => {
      logger.error('A message goes back to the queue', { messageId: record.messageId, fault: describeFault(error) });
      metrics.addMetric(returnedMetric, MetricUnit.Count, 1);
      throw error;
    });
  try {
    // Throwing would make Lambda poll more slowly, which one bad message in a batch of one doesn't deserve.
    const options = { throwOnFullBatchFailure: false };
    return await processPartialResponse(event, handleOrLog, new BatchProcessor(EventType.SQS), options);
  } finally {
    if (metrics.hasStoredMetrics()) metrics.publishStoredMetrics();
  }
}
