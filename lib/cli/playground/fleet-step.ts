// What edits do to every node: the workers compare, and the server gathers the report of `epp diff`.
import { randomUUID } from 'node:crypto';
import { availableParallelism } from 'node:os';
import { diagnose } from '../../engine/failure.ts';
import { SiteTally } from '../../fleet/site/site-tally.ts';
import { failedNode } from '../../service/runs/whole-nodes/node-files.ts';
import type { DiagnosticCode } from '../../syntax/codes.ts';
import { EppError } from '../../syntax/diagnostic.ts';
import { formatPage } from '../fleet/html/page.ts';
import type { Edits } from './edited-code.ts';
import type { BatchResult } from './fleet-batches.ts';
import type { Stamps } from './stamps.ts';

/** Has a worker answer a request. */
export type Pass = (request: Request) => Promise<Response>;

export interface FleetStep {
  readonly environment: string;
  readonly edits: Edits;
  readonly signal: AbortSignal;
  onProgress(done: number, total: number): void;
}

/** Small, since a worker's time limit is that of one compile and a little more. */
const BATCH_NODES = 8;
/** The smallest pool has one more, which stays free for other requests. */
const MOST_WORKERS = 3;

/** The report's page, and the files' stamps from before any was read. */
export async function compareFleet(step: FleetStep, pass: Pass): Promise<{ page: Buffer; stamps: Stamps }> {
  const { environment, edits, signal } = step;
  const stampsNow = () => ask<Stamps>(pass, `/playground/stamps?environment=${environment}`);
  const stamps = await stampsNow();
  const nodes = await allNodes(pass);
  const [tally, unused] = [new SiteTally(), new Set(Object.keys(edits))];
  const shared = { environment, edits, step: randomUUID(), now: Date.now() };
  let [taken, done] = [0, 0];
  const work = async (): Promise<void> => {
    while (taken < nodes.length) {
      signal.throwIfAborted();
      const batch = nodes.slice(taken, taken + BATCH_NODES);
      taken += batch.length;
      const { outcomes, used } = await ask<BatchResult>(pass, '/playground/batch', { ...shared, nodes: batch }).catch(
        (error) => lostBatch(batch, error),
      );
      for (const outcome of outcomes) tally.add(outcome);
      for (const name of used) unused.delete(name);
      done += batch.length;
      step.onProgress(done, nodes.length);
    }
  };
  await Promise.all(Array.from({ length: Math.min(availableParallelism(), MOST_WORKERS) }, work));
  if ((await stampsNow()).code !== stamps.code) {
    throw new EppError('unsettled-environment', 'The code changed on disk during the comparison');
  }
  const details = { Environment: environment, Against: 'the saved code' };
  const subject = { kind: 'Edits in the playground', title: Object.keys(edits).join(', '), details };
  return { page: formatPage(subject, tally.report({ unusedEdits: [...unused], puppetdb: false })), stamps };
}

/** Nodes whose worker died were not compared, so they count as failed. */
function lostBatch(nodes: readonly string[], error: unknown): BatchResult {
  if (!(error instanceof EppError && error.code === 'worker-failed')) throw error;
  return { outcomes: nodes.map((node) => failedNode(node, [diagnose(error)])), used: [] };
}

async function allNodes(pass: Pass): Promise<string[]> {
  const names: string[] = [];
  for (let query: string | undefined = ''; query !== undefined; ) {
    const page: { nodes: string[]; next?: string } = await ask(pass, `/v1/nodes${query}`);
    names.push(...page.nodes);
    query = page.next && `?${new URLSearchParams({ after: page.next })}`;
  }
  return names;
}

/** The URL only chooses the worker's route. Nothing is sent over the network. */
async function ask<Reply>(pass: Pass, path: string, body?: object): Promise<Reply> {
  const sent = body && { method: 'POST', body: JSON.stringify(body) };
  const response = await pass(new Request(`http://localhost${path}`, sent));
  if (response.ok) return (await response.json()) as Reply;
  const { code, detail, hint } = (await response.json()) as { code: DiagnosticCode; detail: string; hint?: string };
  throw new EppError(code, detail, { hint });
}
