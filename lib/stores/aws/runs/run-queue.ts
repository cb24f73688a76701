import type { Queue } from '../../../service/runs/stores.ts';
import { CLIENT_OPTIONS, setting } from '../settings.ts';

/** The queue that the environment names. Its client is loaded by the first message, which most requests never send. */
export function runQueue(): Queue {
  let queue: Queue | undefined;
  return {
    async send(messages) {
      const [{ SQSClient }, { SqsQueue }] = await Promise.all([
        import('@aws-sdk/client-sqs'),
        import('./sqs-queue.ts'),
      ]);
      queue ??= new SqsQueue(new SQSClient(CLIENT_OPTIONS), setting('EPP_RUN_QUEUE_URL'));
      await queue.send(messages);
    },
  };
}
