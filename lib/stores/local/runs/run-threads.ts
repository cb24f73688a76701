import { Worker } from 'node:worker_threads';
import { StoreUnavailable } from '../../../service/stores.ts';
import { ThreadCalls } from './thread-calls.ts';

/** As for the deployed worker. */
const TIMEOUT_MS = 5 * 60_000;

/** What a thread offers under the name `handler`. */
export interface MessageHandler {
  handle(text: string): Promise<void>;
}

export interface RunThreadsOptions {
  readonly url: URL;
  readonly workerData: unknown;
  /** What the threads may call. It runs on this thread, where no write comes between another's check and change. */
  readonly offered: Readonly<Record<string, object>>;
  readonly timeout?: number;
}

/** Gives each message a thread to itself, starting one when none is free. A thread that dies fails its message. */
export class RunThreads implements MessageHandler {
  readonly #options: RunThreadsOptions;
  readonly #alive = new Map<Worker, ThreadCalls>();
  readonly #busy = new Set<Worker>();

  constructor(options: RunThreadsOptions) {
    this.#options = options;
  }

  async handle(text: string): Promise<void> {
    const { timeout = TIMEOUT_MS } = this.#options;
    const [worker, calls] = [...this.#alive].find(([each]) => !this.#busy.has(each)) ?? this.#start();
    this.#busy.add(worker);
    const timer = setTimeout(() => this.#end(worker, `took over ${timeout / 1000} s`), timeout);
    try {
      await calls.remote<MessageHandler>('handler').handle(text);
    } finally {
      clearTimeout(timer);
      this.#busy.delete(worker);
    }
  }

  async stop(): Promise<void> {
    await Promise.all([...this.#alive.keys()].map((worker) => this.#end(worker, 'was stopped')));
  }

  #start(): [Worker, ThreadCalls] {
    const { url, workerData, offered } = this.#options;
    const worker = new Worker(url, { workerData });
    const calls = new ThreadCalls(worker, offered);
    // An error's message is left out, since it could quote a secret.
    worker.on('error', (error: NodeJS.ErrnoException) => this.#end(worker, `died of ${error.code ?? error.name}`));
    worker.on('exit', () => this.#end(worker, 'exited'));
    this.#alive.set(worker, calls);
    return [worker, calls];
  }

  /** The message fails only once the thread has gone, so that its retry never runs beside it. */
  async #end(worker: Worker, how: string): Promise<void> {
    const calls = this.#alive.get(worker);
    if (!calls) return;
    this.#alive.delete(worker);
    await worker.terminate();
    calls.abandon(new StoreUnavailable(`A worker thread ${how}`));
  }
}
