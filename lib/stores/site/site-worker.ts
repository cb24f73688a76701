// A thread of `epp diff` for whole nodes. It is sent a plan, and then answers each node with its outcome.
import { parentPort } from 'node:worker_threads';
import { Commons } from '../../environment/commons.ts';
import type { Diagnostic } from '../../syntax/diagnostic.ts';
import { PuppetDbFailure } from '../puppetdb/index.ts';
import type { SiteDiffPlan } from './plan.ts';
import { type NodeResult, type NodeTask, SiteWork } from './site-work.ts';

export type SiteOrder = { readonly plan: SiteDiffPlan; readonly now: number } | NodeTask;
export type SiteReply = NodeResult | { readonly trouble: Diagnostic };

let commons: { readonly strictness: string; readonly shared: Commons } | undefined;
let work: SiteWork | undefined;

function replyTo(work: SiteWork, task: NodeTask): SiteReply {
  try {
    return work.compare(task);
  } catch (error) {
    if (error instanceof PuppetDbFailure) return { trouble: error.diagnostic };
    throw error;
  }
}

parentPort?.on('message', (order: SiteOrder) => {
  if (!('plan' in order)) return work && parentPort?.postMessage(replyTo(work, order));
  work?.close();
  const strictness = JSON.stringify([order.plan.strictness, order.plan.limits]);
  if (commons?.strictness !== strictness) commons = { strictness, shared: new Commons() };
  work = new SiteWork(order.plan, order.now, order.plan.reuse === false ? undefined : commons.shared);
});
