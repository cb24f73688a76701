import { SendMessageBatchCommand, type SQSClient } from '@aws-sdk/client-sqs';
import pLimit from 'p-limit';
import type { Queue } from '../../../service/runs/stores.ts';
import { StoreUnavailable } from '../../../service/stores.ts';
import { backOff } from '../back-off.ts';

const MAX_BATCH_MESSAGES = 10;
const MAX_BATCH_BYTES = 256 * 1024;
const MAX_RETRIES = 4;
const PARALLEL_BATCHES = 8;

export class SqsQueue implements Queue {
  readonly #sqs: SQSClient;
  readonly #url: string;

  constructor(sqs: SQSClient, url: string) {
    this.#sqs = sqs;
    this.#url = url;
  }

  async send(messages: readonly string[]): Promise<void> {
    const limit = pLimit(PARALLEL_BATCHES);
    try {
      await limit.map(batchesOf(messages), (batch) => this.#sendBatch(batch));
    } catch (cause) {
      limit.clearQueue();
      throw new StoreUnavailable("Could not send to the runs' queue", { cause });
    }
  }

  /** A batch call succeeds even when some of its entries fail. */
  async #sendBatch(batch: readonly string[]): Promise<void> {
    let Entries = batch.map((MessageBody, index) => ({ Id: String(index), MessageBody }));
    for (let retries = 0; ; retries++) {
      const reply = await this.#sqs.send(new SendMessageBatchCommand({ QueueUrl: this.#url, Entries }));
      const { Successful = [], Failed = [] } = reply;
      Entries = Entries.filter(({ Id }) => !Successful.some((sent) => sent.Id === Id));
      if (Entries.length === 0) return;
      if (retries === MAX_RETRIES) throw new Error(`SQS refused ${Entries.length} messages: ${Failed[0]?.Code}`);
      await backOff(retries);
    }
  }
}

function batchesOf(messages: readonly string[]): string[][] {
  const batches: string[][] = [];
  let bytes = 0;
  for (const message of messages) {
    const size = Buffer.byteLength(message);
    const last = batches.at(-1);
    if (last && last.length < MAX_BATCH_MESSAGES && bytes + size <= MAX_BATCH_BYTES) {
      last.push(message);
      bytes += size;
    } else {
      batches.push([message]);
      bytes = size;
    }
  }
  return batches;
}
