import { parentPort, workerData } from 'node:worker_threads';
import { Finding } from './target.ts';
import { TARGETS } from './targets/index.ts';
import type { Outcome, WorkerData } from './watchdog.ts';

const { target, progress }: WorkerData = workerData;

function outcomeOf(input: string): Outcome {
  try {
    return TARGETS[target].check(input);
  } catch (error) {
    if (error instanceof Finding) return error.message;
    return error instanceof Error ? `throws ${error.name} ${/^\s+(at .*)/m.exec(error.stack ?? '')?.[1]}` : 'throws';
  }
}

parentPort?.on('message', (inputs: string[]) => {
  const outcomes = inputs.map((input, index) => {
    Atomics.store(progress, 0, index);
    return outcomeOf(input);
  });
  parentPort?.postMessage(outcomes);
});
