// Flags are the only way to reach the main thread's V8 once it has started. They hold for the rest of the process.
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { setFlagsFromString } from 'node:v8';
import type { Worker } from 'node:worker_threads';

/** For each thread. Measured, the top compiler repays its own cost at about 30,000. */
const NODES_OF_A_LONG_RUN = 20_000;

/** Suits V8 to a pass over a fleet, by the main thread and these workers, which are starting. */
export async function tuneForFleet(nodes: number, workers: readonly Worker[]): Promise<void> {
  const threads = workers.length + 1;
  const isShort = nodes / threads < NODES_OF_A_LONG_RUN;
  // After a flag changes, V8 refuses the bytecode that Node ships, and a worker takes far longer to load.
  if (isShort) await Promise.allSettled(workers.map((worker) => once(worker, 'message')));
  // Facts are garbage as soon as their node is done. Left alone, V8 answers that rate of allocation with hundreds of
  // megabytes a thread.
  setFlagsFromString('--semi-space-growth-factor=1');
  setFlagsFromString('--heap-growing-percent=50');
  // Each thread has its code compiled anew, which with no spare core takes a fifth of a short run.
  if (isShort && threads >= availableParallelism() && hasMiddleCompiler()) setFlagsFromString('--no-turbofan');
}

/** For each thread. Measured, the top compilers have repaid their cost by then. */
const COMPILES_OF_A_LONG_RUN = 100;

/** Suits V8's collector to compiling this many nodes. */
export function tuneForCompiles(nodes: number): void {
  // A catalog lives through a collection or two, and V8 would conclude that all its kind belong in the old heap.
  setFlagsFromString('--no-allocation-site-pretenuring');
  // Left alone, V8 lets each thread's heap grow to four times what is in use.
  if (nodes >= 2 * COMPILES_OF_A_LONG_RUN) setFlagsFromString('--heap-growing-percent=50');
}

/** Suits V8's compilers to a diff of whole nodes, in a process that then ends. Ruby must not have loaded yet. */
export function tuneForFewCompiles(nodes: number, threads: number): void {
  // With no spare core, the top compilers take a third of a short run.
  if (nodes / threads >= COMPILES_OF_A_LONG_RUN || threads < availableParallelism()) return;
  setFlagsFromString('--no-wasm-dynamic-tiering --no-wasm-tier-up');
  if (hasMiddleCompiler()) setFlagsFromString('--no-turbofan');
}

function hasMiddleCompiler(): boolean {
  const isBuiltIn = Reflect.get(process.config.variables, 'v8_enable_maglev') === 1;
  return isBuiltIn && Number.parseInt(process.versions.node, 10) >= 24;
}
