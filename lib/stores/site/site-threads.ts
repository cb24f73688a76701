import { on } from 'node:events';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { EppError, fail } from '../../syntax/diagnostic.ts';
import { tuneForCompiles, tuneForFewCompiles } from '../local/v8-tuning.ts';
import { workerUrl } from '../local/worker-url.ts';
import type { SiteDiffPlan } from './plan.ts';
import type { NodeResult, NodeTask } from './site-work.ts';
import type { SiteOrder, SiteReply } from './site-worker.ts';

/** A thread has its next node before it has finished the last. */
const NODES_IN_HAND = 2;
/** A catalog is garbage once its node is done, and with this much room most of it never gets old. */
const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: 96 };

/** A thread parses the code anew, which fewer nodes don't repay. */
const NODES_FOR_A_THREAD = 4;

export function threadsFor(nodes: number, wanted?: number): number {
  return Math.min(nodes, wanted ?? Math.min(availableParallelism(), Math.ceil(nodes / NODES_FOR_A_THREAD)));
}

/** The threads that compile. One that has served a diff is far quicker at the next. */
export class SiteThreads {
  #workers: Worker[] = [];
  readonly #isForOneDiff: boolean;

  /** Say so only if the process ends after one diff, since V8 is then tuned for that. */
  constructor({ isForOneDiff = false } = {}) {
    this.#isForOneDiff = isForOneDiff;
  }

  /** Starting takes long enough to be worth doing early. */
  start(count: number): void {
    const url = workerUrl('stores/site/site-worker.ts');
    while (this.#workers.length < count) {
      const worker = new Worker(url, { resourceLimits: RESOURCE_LIMITS });
      // One that fails while it has no work is replaced. With work, `feed` hears of it too.
      this.#workers.push(worker.on('error', () => (this.#workers = this.#workers.filter((each) => each !== worker))));
    }
  }

  async run(
    count: number,
    plan: SiteDiffPlan,
    tasks: readonly NodeTask[],
    take: (result: NodeResult) => void,
  ): Promise<void> {
    this.start(count);
    const queue = tasks.values();
    tuneForCompiles(tasks.length);
    if (this.#isForOneDiff && count > 0) tuneForFewCompiles(tasks.length, count);
    const opening: SiteOrder = { plan, now: Date.now() };
    try {
      await Promise.all(this.#workers.slice(0, count).map((worker) => feed(worker, opening, queue, take)));
    } catch (error) {
      await this.stop();
      if (error instanceof EppError) throw error;
      fail('worker-failed', `A worker thread stopped: ${(error as Error).message}`, 'Try fewer with --threads.');
    }
  }

  async stop(): Promise<void> {
    await Promise.all(this.#workers.splice(0).map((worker) => worker.terminate()));
  }
}

async function feed(
  worker: Worker,
  opening: SiteOrder,
  tasks: Iterator<NodeTask>,
  take: (result: NodeResult) => void,
): Promise<void> {
  let inHand = 0;
  const send = (): void => {
    const { done, value } = tasks.next();
    if (done) return;
    inHand++;
    worker.postMessage(value);
  };
  worker.postMessage(opening);
  for (let count = 0; count < NODES_IN_HAND; count++) send();
  if (inHand === 0) return;
  for await (const [reply] of on(worker, 'message') as AsyncIterable<[SiteReply]>) {
    if ('trouble' in reply) fail('puppetdb-failed', reply.trouble.message, reply.trouble.hint);
    take(reply);
    send();
    if (--inHand === 0) return;
  }
}
