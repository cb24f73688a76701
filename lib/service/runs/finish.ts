import { withWarnings } from '../../fleet/report.ts';
import { SiteTally } from '../../fleet/site/site-tally.ts';
import { Tally } from '../../fleet/tally.ts';
import type { RunEnded } from '../announcements.ts';
import { inParallel } from './batches.ts';
import type { ChunkResult } from './chunk.ts';
import { needFile, putFile } from './documents.ts';
import { activeKey, chunkFile, reportFile, resultFile } from './keys.ts';
import type { Chunk } from './plan.ts';
import { chunksOf, describeRun, isDone, progressOf } from './progress.ts';
import { boundReport } from './report-bounds.ts';
import type { Run, RunChanges } from './run.ts';
import { failure, type Plan, type RunState, type RunUpdate, timeOf, updateRun } from './state.ts';
import type { Objects, RunStores } from './stores.ts';
import { siteReportOf } from './whole-nodes/outcomes.ts';

type EndStores = Pick<RunStores, 'records' | 'announcer' | 'now'>;

/** Ends a closed run. Its chunks are settled, so whoever repeats this stores the same report. */
export async function finishRun(stores: EndStores & Pick<RunStores, 'data'>, run: RunState): Promise<void> {
  const { id, plan } = run;
  if (!run.outcome) return;
  if (plan && run.endedAt === undefined)
    await putFile(stores.data, reportFile(id), boundReport(await merge(stores.data, id, plan)));
  await updateAndAnnounce(stores, id, ({ endedAt, outcome }) =>
    outcome && endedAt === undefined ? { status: outcome.status, endedAt: timeOf(stores) } : undefined,
  );
}

/** Ends a closed run whose report could not be made. */
export async function abandonReport(stores: EndStores, id: string): Promise<void> {
  const hint = "The run's counts are right, and the worker's log has the cause.";
  const { diagnostics } = failure('report-lost', "The run's report could not be put together", hint);
  await updateAndAnnounce(stores, id, ({ endedAt, outcome }) => {
    if (!outcome || endedAt !== undefined) return undefined;
    const status = 'failed';
    return {
      status,
      endedAt: timeOf(stores),
      outcome: { status, diagnostics: [...outcome.diagnostics, ...diagnostics] },
    };
  });
}

/** Takes over the announcement of an ended run, unless someone else has since `run` was read. */
export function announceLate(stores: EndStores, run: RunState): Promise<void> {
  return updateAndAnnounce(stores, run.id, ({ progressAt }) => (progressAt === run.progressAt ? {} : undefined));
}

/**
 * Of rivals, only the one whose change is stored announces. The run stays among the active ones until that is done,
 * so after a crash the tick may repeat the announcement, and never loses it.
 */
async function updateAndAnnounce(stores: EndStores, id: string, change: RunUpdate): Promise<void> {
  let hasWon = false;
  const run = await updateRun(stores, id, (latest) => {
    const changes = change(latest);
    hasWon = changes !== undefined;
    return changes;
  });
  if (!hasWon) return;
  await stores.announcer.announce(announcementOf(describeRun(run)));
  await updateRun(stores, id, () => ({ announced: true }));
  await stores.records.delete(activeKey(id));
}

async function merge(data: Objects, id: string, plan: Plan): Promise<RunChanges> {
  const { done, undone } = chunksOf(plan);
  const keys = [...done, ...undone].flatMap((chunk) => {
    const length = progressOf(plan, chunk).parts + Number(isDone(plan, chunk));
    return Array.from({ length }, (_, part) => resultFile(id, chunk, part));
  });
  const tally = new Tally();
  let siteTally: SiteTally | undefined;
  const stale = await inParallel(keys, async (key) => {
    const result = await needFile<ChunkResult>(data, key);
    if (result.outcomes) {
      siteTally ??= new SiteTally();
      for (const outcome of result.outcomes) siteTally.add(outcome);
    } else tally.merge(withWarnings(result.report), result.unchangedNodes);
    return result.stale;
  });
  const lost = await inParallel(undone, async (chunk) => {
    const { nodes } = await needFile<Chunk>(data, chunkFile(id, plan.id, chunk));
    return nodes.slice(progressOf(plan, chunk).passed);
  });
  return {
    ...(siteTally ? siteReportOf(siteTally) : tally.report()),
    stale: stale.flat().sort((a, b) => (a.node < b.node ? -1 : 1)),
    missing: lost.flat().sort(),
    // Last, so that these names push nothing else off the report's first page.
    ...(!siteTally && { unchangedNodes: tally.unchangedNodes() }),
  };
}

function announcementOf({ diagnostics, ...run }: Run): RunEnded {
  const counts = `${run.changed} changed, ${run.failed} failed, ${run.unchanged} unchanged`;
  const missing = run.missing > 0 ? `, ${run.missing} missing` : '';
  const warned = run.warned > 0 ? `, ${run.warned} with warnings` : '';
  const subject = `${run.preview ? 'Preview' : 'Run'} of ${run.job} ${run.status}`;
  return {
    version: 1,
    type: 'run-ended',
    summary: run.chunks ? `${subject}: ${counts}${missing}${warned}` : subject,
    // Subscribers may have no right to read the code.
    run: { ...run, diagnostics: diagnostics.map(({ excerpt: _, ...diagnostic }) => diagnostic) },
  };
}
