// Flags are the only way to reach the main thread's V8 once it has started. Set them after the workers have loaded:
// a changed flag makes V8 refuse the bytecode that Node ships for its own modules.
import { availableParallelism } from 'node:os';
import { setFlagsFromString } from 'node:v8';

/** For each thread. Measured, the top compiler repays its own cost at about 30,000. */
const NODES_WORTH_OPTIMIZING = 20_000;

/** Suits V8 to a pass over a fleet. It holds for the rest of the process. */
export function tuneForFleet(nodes: number, threads: number): void {
  // Facts are garbage as soon as their node is done. Left alone, V8 answers that rate of allocation with hundreds of
  // megabytes a thread.
  setFlagsFromString('--semi-space-growth-factor=1');
  setFlagsFromString('--heap-growing-percent=50');
  // Each thread has its code compiled anew, which with no spare core takes a fifth of a short run.
  const isShortAndBusy = nodes / threads < NODES_WORTH_OPTIMIZING && threads >= availableParallelism();
  if (isShortAndBusy && hasMiddleCompiler()) setFlagsFromString('--no-turbofan');
}

function hasMiddleCompiler(): boolean {
  return (
    Number.parseInt(process.versions.node, 10) >= 24 && Reflect.get(process.config.variables, 'v8_enable_maglev') === 1
  );
}
