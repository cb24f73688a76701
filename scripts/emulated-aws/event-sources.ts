import { setTimeout as sleep } from 'node:timers/promises';
import {
  ChangeMessageVisibilityCommand,
  DeleteMessageBatchCommand,
  type Message,
  ReceiveMessageCommand,
  SQSClient,
} from '@aws-sdk/client-sqs';
import type { SQSBatchResponse } from 'aws-lambda';
import { clientOptions, nameIn, REGION } from './account.ts';
import { queueUrl } from './deployment.ts';
import type { EmulatedFunction } from './lambda.ts';

export interface Mapping {
  readonly FunctionName: string;
  readonly EventSourceArn: string;
  readonly Enabled?: boolean;
  readonly BatchSize?: number;
  readonly ScalingConfig?: { MaximumConcurrency?: number };
  readonly FunctionResponseTypes?: string[];
}

const SQS_BATCH = 10;
/** Lambda begins with five batches at a time. */
const DEFAULT_CONCURRENCY = 5;

/** Feeds a queue to a function. Like Lambda, it polls with the function's own rights. */
export class EventSource {
  readonly queue: string;
  readonly #mapping: Mapping;
  readonly #target: EmulatedFunction;
  readonly #url: string;
  readonly #sqs: SQSClient;
  readonly #redeliverAfterSeconds?: number;
  readonly #stopping = new AbortController();
  readonly #polling: Promise<void>;

  constructor(mapping: Mapping, target: EmulatedFunction, endpoint: string, redeliverAfterSeconds?: number) {
    this.queue = nameIn(mapping.EventSourceArn);
    this.#mapping = mapping;
    this.#target = target;
    this.#url = queueUrl(endpoint, this.queue);
    this.#sqs = new SQSClient(clientOptions(endpoint, target.name));
    this.#redeliverAfterSeconds = redeliverAfterSeconds;
    this.#polling = this.#poll();
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.#polling;
    this.#sqs.destroy();
  }

  async #poll(): Promise<void> {
    const concurrency = this.#mapping.ScalingConfig?.MaximumConcurrency ?? DEFAULT_CONCURRENCY;
    const running = new Set<Promise<unknown>>();
    const complain = async (error: Error) => {
      if (this.#stopping.signal.aborted) return;
      console.error(`Polling ${this.queue} failed: ${error.message}`);
      await sleep(1000);
    };
    while (!this.#stopping.signal.aborted) {
      const batch = await this.#receive().catch(complain);
      if (!batch?.length) continue;
      const delivery: Promise<unknown> = this.#deliver(batch)
        .catch(complain)
        .finally(() => running.delete(delivery));
      running.add(delivery);
      if (running.size >= concurrency) await Promise.race(running);
    }
    await Promise.all(running);
  }

  /** Takes what is there, without waiting out a batching window. */
  async #receive(): Promise<Message[]> {
    const size = this.#mapping.BatchSize ?? SQS_BATCH;
    const batch: Message[] = [];
    while (batch.length < size) {
      const command = new ReceiveMessageCommand({
        QueueUrl: this.#url,
        MaxNumberOfMessages: Math.min(SQS_BATCH, size - batch.length),
        WaitTimeSeconds: batch.length === 0 ? 20 : 0,
        MessageSystemAttributeNames: ['All'],
        MessageAttributeNames: ['All'],
      });
      const { Messages = [] } = await this.#sqs.send(command, { abortSignal: this.#stopping.signal });
      batch.push(...Messages);
      if (Messages.length < SQS_BATCH) break;
    }
    return batch;
  }

  async #deliver(batch: Message[]): Promise<void> {
    const Records = batch.map((message) => recordOf(message, this.#mapping.EventSourceArn));
    const failed = await this.#target.invoke<SQSBatchResponse | null>({ Records }).then(
      (reply) => this.#failuresIn(reply, batch),
      () => batch,
    );
    const QueueUrl = this.#url;
    const done = batch.filter((message) => !failed.includes(message));
    while (done.length > 0) {
      const Entries = done
        .splice(0, SQS_BATCH)
        .map(({ MessageId, ReceiptHandle }) => ({ Id: MessageId, ReceiptHandle }));
      await this.#sqs.send(new DeleteMessageBatchCommand({ QueueUrl, Entries }));
    }
    const VisibilityTimeout = this.#redeliverAfterSeconds;
    if (VisibilityTimeout === undefined) return;
    for (const { ReceiptHandle } of failed) {
      await this.#sqs.send(new ChangeMessageVisibilityCommand({ QueueUrl, ReceiptHandle, VisibilityTimeout }));
    }
  }

  /** A report counts only if the mapping asks for one. One that names a stranger fails the whole batch. */
  #failuresIn(reply: SQSBatchResponse | null, batch: Message[]): Message[] {
    if (!this.#mapping.FunctionResponseTypes?.includes('ReportBatchItemFailures')) return [];
    const named = new Set<string | undefined>(reply?.batchItemFailures?.map(({ itemIdentifier }) => itemIdentifier));
    const failed = batch.filter(({ MessageId }) => named.has(MessageId));
    return failed.length === named.size ? failed : batch;
  }
}

function recordOf(message: Message, eventSourceARN: string) {
  const attributes = Object.entries(message.MessageAttributes ?? {}).map(([name, { DataType, StringValue }]) => [
    name,
    { dataType: DataType, stringValue: StringValue },
  ]);
  return {
    messageId: message.MessageId,
    receiptHandle: message.ReceiptHandle,
    body: message.Body,
    md5OfBody: message.MD5OfBody,
    attributes: message.Attributes,
    messageAttributes: Object.fromEntries(attributes),
    eventSource: 'aws:sqs',
    eventSourceARN,
    awsRegion: REGION,
  };
}
