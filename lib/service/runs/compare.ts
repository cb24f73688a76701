import type { FleetReport } from '../../fleet/report.ts';
import type { NodeOutcome } from '../../fleet/site/site-tally.ts';
import type { EppError } from '../../syntax/diagnostic.ts';
import type { KnownNode } from '../facts/known-node.ts';
import type { Job } from '../jobs/job.ts';
import { inParallel, slices } from './batches.ts';
import { inKeyOrder, type OutputHashes, type Rendering } from './outputs.ts';
import { CHUNK_NODES } from './progress.ts';
import type { RunChanges } from './run.ts';
import { timeOf } from './state.ts';
import type { RunStores } from './stores.ts';

/** So many nodes' files are in memory at a time. */
const EVALUATED_AT_ONCE = 32;

export interface ChunkWork {
  readonly stores: RunStores;
  readonly job: Job;
  readonly preview: boolean;
  /** The outputs in the chunk's range, as this attempt found them. */
  readonly hashes: OutputHashes;
}

/** What to do to one node's outputs. */
export interface Edit {
  readonly node: string;
  readonly write: (Rendering & { readonly file: string })[];
  readonly remove: string[];
}

export interface Findings {
  readonly report: FleetReport;
  readonly stale: RunChanges['stale'];
  /** For a job of templates. Release 0.1.0 stored only their number. */
  readonly unchangedNodes?: readonly string[];
  /** For a job of whole nodes, whose `report` has only counts. */
  readonly outcomes?: readonly NodeOutcome[];
}

/** What differs between the kinds of job. It changes no node's outputs. */
export interface ChunkComparison {
  readonly edits: readonly Edit[];
  /** Does the node's computing, and gives what is left to do with the stores. `known` is absent for a deleted node. */
  evaluate(node: string, known: KnownNode | EppError | undefined): (() => Promise<void>) | undefined;
  findings(): Findings;
  /** Keeps what spares a later run some work. It is true whatever becomes of this run. */
  save?(): Promise<void>;
  /** A node's outputs by name, for a retry that needs their secrets. Undefined if it no longer has any. */
  renderAgain(node: string, known: KnownNode): Promise<ReadonlyMap<string, Rendering> | undefined>;
}

/** Gives the first node that there was no time for, if any. At least one is compared, so a chunk always moves on. */
export async function compareNodes(
  { stores, hashes }: ChunkWork,
  comparison: ChunkComparison,
  listed: readonly string[],
  deadline: number,
): Promise<string | undefined> {
  // The list of nodes may lag. One that has outputs is deleted only if a consistent read says so.
  const nodes = inKeyOrder(new Set([...listed, ...hashes.keys()]));
  for (const slice of slices(nodes, CHUNK_NODES)) {
    const found = await stores.facts.getMany(slice);
    for (const batch of slices(slice, EVALUATED_AT_ONCE)) {
      // No request is under way meanwhile, since one would time out behind a slow node.
      const steps: ReturnType<ChunkComparison['evaluate']>[] = [];
      for (const node of batch) {
        if (node !== nodes[0] && timeOf(stores) >= deadline) break;
        steps.push(comparison.evaluate(node, found.get(node)));
      }
      await inParallel(steps, async (step) => step?.());
      if (steps.length < batch.length) return batch[steps.length];
    }
  }
  return undefined;
}
