import { on } from 'node:events';
import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import type { FleetReport } from '../../fleet/report.ts';
import { Tally } from '../../fleet/tally.ts';
import type { OnDoubt } from '../../formats/document.ts';
import { type Diagnostic, fail } from '../../syntax/diagnostic.ts';
import { type DiffPlan, DiffWork } from './diff-work.ts';
import type { FactsFile } from './facts-folder.ts';
import { tuneForFleet } from './v8-tuning.ts';
import { workerUrl } from './worker-url.ts';

const BATCH = 128;
/** The main thread hands out batches only between its own, so a worker needs some in hand. */
const BATCHES_IN_HAND = 3;
/** Fewer nodes are done before another thread has started. */
const NODES_FOR_A_THREAD = 1000;

export interface DiffHost {
  readonly onDoubt?: OnDoubt;
  /** Runs each stretch of work that keeps the main thread from its event loop. */
  readonly block?: (work: () => void) => Promise<void>;
}

/** Compares a fleet on this machine's cores. The main thread is one of those that work. */
export class LocalDiff {
  readonly #plan: DiffPlan;
  readonly #work: DiffWork;
  readonly #block: (work: () => void) => Promise<void>;

  constructor(plan: DiffPlan, { onDoubt, block = async (work) => work() }: DiffHost = {}) {
    this.#plan = plan;
    this.#work = new DiffWork(plan, onDoubt);
    this.#block = block;
  }

  check(): Diagnostic[] {
    return this.#work.check();
  }

  async run(
    nodes: readonly FactsFile[],
    onProgress: (done: number) => void,
    threads = Math.min(availableParallelism(), Math.ceil(nodes.length / NODES_FOR_A_THREAD)),
  ): Promise<{ report: FleetReport; unchangedNodes(): string[] | undefined }> {
    const batches = new Batches(nodes, onProgress);
    const tally = new Tally();
    const url = workerUrl('stores/local/diff-worker.ts');
    const length = Math.min(threads, Math.ceil(nodes.length / BATCH)) - 1;
    const resourceLimits = { maxYoungGenerationSizeMb: 24 };
    const workers = Array.from({ length }, () => new Worker(url, { workerData: this.#plan, resourceLimits }));
    void tuneForFleet(nodes.length, workers);
    try {
      await Promise.all([...workers.map((worker) => feed(worker, batches, tally)), this.#workHere(batches, tally)]);
    } finally {
      batches.abandon();
      await Promise.all(workers.map((worker) => worker.terminate()));
    }
    return { report: tally.report(), unchangedNodes: () => tally.unchangedNodes() };
  }

  async #workHere(batches: Batches, tally: Tally): Promise<void> {
    for (let batch = batches.take(); batch; batch = batches.take()) {
      await this.#block(this.#work.compare.bind(this.#work, batch, tally));
      batches.finish(batch);
      await setImmediate();
    }
  }
}

async function feed(worker: Worker, batches: Batches, tally: Tally): Promise<void> {
  const inHand: FactsFile[][] = [];
  const send = (): void => {
    const batch = batches.take();
    if (!batch) return;
    inHand.push(batch);
    worker.postMessage(batch);
  };
  for (let count = 0; count < BATCHES_IN_HAND; count++) send();
  if (inHand.length === 0) return;
  try {
    for await (const [part] of on(worker, 'message')) {
      tally.absorb(part);
      batches.finish(inHand.shift() ?? []);
      send();
      if (inHand.length === 0) return;
    }
  } catch (error) {
    fail('worker-failed', `A worker thread stopped: ${(error as Error).message}`, 'Try fewer with --threads.');
  }
}

class Batches {
  readonly #nodes: readonly FactsFile[];
  readonly #onProgress: (done: number) => void;
  #taken = 0;
  #done = 0;

  constructor(nodes: readonly FactsFile[], onProgress: (done: number) => void) {
    this.#nodes = nodes;
    this.#onProgress = onProgress;
  }

  take(): FactsFile[] | undefined {
    if (this.#taken >= this.#nodes.length) return undefined;
    this.#taken += BATCH;
    return this.#nodes.slice(this.#taken - BATCH, this.#taken);
  }

  finish(batch: readonly FactsFile[]): void {
    this.#done += batch.length;
    this.#onProgress(this.#done);
  }

  abandon(): void {
    this.#taken = this.#nodes.length;
  }
}
