import { once } from 'node:events';
import { Worker } from 'node:worker_threads';

/** Whether the input was accepted, or what was found. */
export type Outcome = boolean | string;

export interface WorkerData {
  readonly target: string;
  /** The index of the input being checked. */
  readonly progress: Int32Array;
}

export const HANG = 'hangs';
/** Of processor time, so that a busy machine raises no false alarm. */
const HANG_SECONDS = 5;
const POLL_MILLISECONDS = 200;
/** The stack is as small as the main thread's. */
const RESOURCE_LIMITS = { maxOldGenerationSizeMb: 512, stackSizeMb: 1 };

/** Checks inputs in a thread, which it replaces after one that hangs or fills the heap. */
export class Watchdog {
  readonly #data: WorkerData;
  #worker: Worker | undefined;

  constructor(target: string) {
    this.#data = { target, progress: new Int32Array(new SharedArrayBuffer(4)) };
  }

  async check(inputs: readonly string[]): Promise<Outcome[]> {
    if (inputs.length === 0) return [];
    const reply = await this.#ask(inputs);
    if (typeof reply !== 'string') return reply;
    const culprit = Atomics.load(this.#data.progress, 0);
    await this.stop();
    return [...(await this.check(inputs.slice(0, culprit))), reply, ...(await this.check(inputs.slice(culprit + 1)))];
  }

  async stop(): Promise<void> {
    await this.#worker?.terminate();
    this.#worker = undefined;
  }

  async #ask(inputs: readonly string[]): Promise<Outcome[] | string> {
    this.#worker ??= new Worker(new URL('worker.ts', import.meta.url), {
      workerData: this.#data,
      resourceLimits: RESOURCE_LIMITS,
    });
    const { progress } = this.#data;
    const alarm = new AbortController();
    let latest = { index: -1, since: process.cpuUsage() };
    const poll = setInterval(() => {
      const index = Atomics.load(progress, 0);
      if (index < 0 || index !== latest.index) latest = { index, since: process.cpuUsage() };
      else if (process.cpuUsage(latest.since).user > HANG_SECONDS * 1e6) alarm.abort();
    }, POLL_MILLISECONDS);
    try {
      Atomics.store(progress, 0, -1);
      this.#worker.postMessage(inputs);
      return (await once(this.#worker, 'message', { signal: alarm.signal }))[0];
    } catch (error) {
      if (alarm.signal.aborted) return HANG;
      if ((error as NodeJS.ErrnoException).code === 'ERR_WORKER_OUT_OF_MEMORY') return 'runs out of memory';
      throw error;
    } finally {
      clearInterval(poll);
    }
  }
}
