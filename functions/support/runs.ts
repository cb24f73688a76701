import { MetricUnit } from '@aws-lambda-powertools/metrics';
import type { SQSRecord } from 'aws-lambda';
import { readMessage } from '../../lib/service/runs/messages.ts';
import type { Run } from '../../lib/service/runs/run.ts';
import type { RunStores } from '../../lib/service/runs/stores.ts';
import { awsRunStores } from '../../lib/stores/aws/runs/run-stores.ts';
import { setting } from '../../lib/stores/aws/settings.ts';
import { logger, metrics } from './telemetry.ts';

/** The stores of runs. Whichever function ends a run announces it, so that is where it is logged and counted. */
export function observedRunStores(): RunStores {
  const stores = awsRunStores();
  // Copies of the service may share an account, and each has its own alarm on failed runs.
  metrics.setDefaultDimensions({ table: setting('EPP_TABLE') });
  return {
    ...stores,
    announcer: {
      announce(event) {
        // First, so that the alarm does not depend on the topic.
        if (event.type === 'run-ended') recordEnd(event.run);
        return stores.announcer.announce(event);
      },
    },
  };
}

/** What a log may say of a message. */
export function describeStep({ messageId, body }: SQSRecord): Record<string, unknown> {
  const { type: step, ...place } = readMessage(body);
  return { messageId, step, ...place };
}

function recordEnd({ diagnostics, ...run }: Run): void {
  logger.info('A run ended', { run, codes: diagnostics.map(({ code }) => code) });
  metrics.addMetric('RunsEnded', MetricUnit.Count, 1);
  // A preview that fails has done its job: it is someone's work in progress.
  if (run.preview) return;
  metrics.addMetric('RunsFailed', MetricUnit.Count, Number(run.status === 'failed'));
  metrics.addMetric('NodesChanged', MetricUnit.Count, run.changed);
  metrics.addMetric('NodesFailed', MetricUnit.Count, run.failed);
}
