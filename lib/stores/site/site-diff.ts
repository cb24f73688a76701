import { posix } from 'node:path';
import type { SiteReport } from '../../fleet/site/report.ts';
import { type NodeOutcome, SiteTally } from '../../fleet/site/site-tally.ts';
import { warningsIn } from '../../fleet/warnings.ts';
import { editedFiles } from '../sides/side.ts';
import { placedUnder } from './placed.ts';
import { checkPlan, mayReuse, type NodeRecord, type SiteDiffPlan } from './plan.ts';
import { SiteCache } from './site-cache.ts';
import { SiteThreads, threadsFor } from './site-threads.ts';
import type { NodeTask } from './site-work.ts';

export type { NodeRecord, SiteDiffPlan };

/** They decide what the sides are, so no compile reads them. */
const SETTINGS = ['Puppetfile', 'environment.conf', '.epp.yaml'];

export interface SiteDiffHost {
  readonly threads?: number;
  /** For a caller that makes several diffs, and stops the threads itself. */
  readonly pool?: SiteThreads;
  /** Where to keep what compiles read, for later diffs. */
  readonly cacheFolder?: string;
  /** `compiles` counts those that were really made. */
  readonly onProgress?: (done: number, compiles: number) => void;
  readonly onOutcome?: (outcome: NodeOutcome) => void;
}

/** Compares whole nodes on this machine's cores. It throws rather than give a report that lacks a node. */
export async function diffSite(
  plan: SiteDiffPlan,
  nodes: readonly NodeRecord[],
  { threads, pool, cacheFolder, onProgress, onOutcome }: SiteDiffHost = {},
): Promise<SiteReport> {
  checkPlan(plan);
  const tally = new SiteTally();
  const unused = new Set(editedFiles(plan.from, plan.to));
  const shared = warningsIn(plan.warnings ?? [], plan.acceptWarnings);
  const cache = cacheFolder !== undefined && mayReuse(plan) ? new SiteCache(cacheFolder, plan) : undefined;
  let [done, compiles] = [0, 0];
  const add = (found: NodeOutcome): void => {
    const outcome = placedUnder(plan.to.root, found);
    tally.add(outcome.isFiltered ? outcome : { ...outcome, warnings: [...shared, ...outcome.warnings] });
    onOutcome?.(outcome);
    onProgress?.(++done, compiles);
  };
  const tasks: NodeTask[] = [];
  for (const record of nodes) {
    const task = cache?.taskFor(record) ?? { record };
    // A filter or a classifier has to be asked each time.
    const known =
      plan.where === undefined && !plan.classifier
        ? task.remembered?.find(({ classification }) => classification === '')
        : undefined;
    if (known) add({ node: record.node, ...known.summary });
    else tasks.push(task);
  }
  const workers = pool ?? new SiteThreads();
  try {
    await workers.run(threadsFor(tasks.length, threads), plan, tasks, (result) => {
      compiles += result.compiles;
      for (const path of result.read) unused.delete(path);
      cache?.take(result);
      add(result.outcome);
    });
  } finally {
    if (!pool) await workers.stop();
    cache?.save();
  }
  const unusedEdits = [...unused].map((path) => posix.relative(plan.to.root, path));
  return tally.report({
    unusedEdits: unusedEdits.filter((path) => !SETTINGS.includes(path)),
    puppetdb: plan.puppetdb !== undefined,
  });
}
