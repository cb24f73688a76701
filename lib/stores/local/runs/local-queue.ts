import pLimit, { type LimitFunction } from 'p-limit';
import { everyItem } from '../../../service/runs/batches.ts';
import { decode, encode } from '../../../service/runs/documents.ts';
import type { Queue, Records } from '../../../service/runs/stores.ts';

const PARTITION = 'queue#runs';
/** After each failure. One more makes the message a dead letter. */
const RETRY_DELAYS_MS = [500, 2000, 8000];

interface Entry {
  readonly text: string;
  readonly failures: number;
  readonly dueAt: number;
}

export interface LocalQueueOptions {
  readonly records: Records;
  readonly concurrency: number;
  handle(text: string): Promise<void>;
  handleDeadLetter(text: string): Promise<void>;
  onFault(error: unknown): void;
  readonly retryDelays?: readonly number[];
}

/** A message is a record until it has been handled, so it outlives the server. */
export class LocalQueue implements Queue {
  readonly #options: LocalQueueOptions;
  readonly #limit: LimitFunction;
  readonly #timers = new Set<NodeJS.Timeout>();
  #sent = 0;
  #stopped = false;

  constructor(options: LocalQueueOptions) {
    this.#options = options;
    this.#limit = pLimit(options.concurrency);
  }

  async send(messages: readonly string[]): Promise<void> {
    for (const text of messages) {
      const name = `${Date.now()}-${process.pid}-${this.#sent++}`;
      await this.#keep(name, { text, failures: 0, dueAt: Date.now() });
    }
  }

  /** Delivers what an earlier server left. */
  async resume(): Promise<void> {
    for await (const { name, body } of everyItem((page) => this.#options.records.list(PARTITION, page))) {
      this.#schedule(name, decode<Entry>(body, `The queued message ${name}`));
    }
  }

  /** Whatever is waiting or under way stays stored, and a failure from now on isn't counted. */
  stop(): void {
    this.#stopped = true;
    this.#limit.clearQueue();
    for (const timer of this.#timers) clearTimeout(timer);
  }

  async #keep(name: string, entry: Entry): Promise<void> {
    await this.#options.records.put({ partition: PARTITION, name }, encode(entry));
    this.#schedule(name, entry);
  }

  #schedule(name: string, entry: Entry): void {
    if (this.#stopped) return;
    const timer = setTimeout(
      () => {
        this.#timers.delete(timer);
        this.#limit(() => this.#deliver(name, entry)).catch(this.#options.onFault);
      },
      Math.max(0, entry.dueAt - Date.now()),
    );
    this.#timers.add(timer);
  }

  async #deliver(name: string, { text, failures }: Entry): Promise<void> {
    const { records, handle, handleDeadLetter, onFault, retryDelays = RETRY_DELAYS_MS } = this.#options;
    try {
      await handle(text);
    } catch (error) {
      if (this.#stopped) return;
      onFault(error);
      if (failures < retryDelays.length) {
        return this.#keep(name, { text, failures: failures + 1, dueAt: Date.now() + retryDelays[failures] });
      }
      await handleDeadLetter(text);
    }
    await records.delete({ partition: PARTITION, name });
  }
}
