import type { Diagnostic } from '../../syntax/diagnostic.ts';
import type { Findings } from './compare.ts';
import { findingsOf } from './whole-nodes/outcomes.ts';

/** A change to an output that the store will go on refusing. */
export interface Refusal {
  readonly node: string;
  readonly action: 'write' | 'remove';
  readonly file: string;
  readonly reason: string;
}

const HINT = "Put that right and run the job again. Until then, the node's files may be partly old and partly new.";

export function unwritable(file: string, reason: string): Diagnostic {
  return { severity: 'error', code: 'unwritable', message: `Can't write the output '${file}': ${reason}`, hint: HINT };
}

/** The findings, with a node whose output could not be written as failed, and a stale one that stays as not removed. */
export function withRefusals(
  { report, stale: found, outcomes, unchangedNodes }: Findings,
  refusals: readonly Refusal[],
): Findings {
  const unwritten = refusals.filter(({ action }) => action === 'write');
  const failed = new Set(unwritten.map(({ node }) => node));
  const refused = new Set(refusals.map(({ node }) => node));
  const stale = found.map((entry) => (refused.has(entry.node) ? { ...entry, removed: false } : entry));
  const failures = unwritten.map(({ node, file, reason }) => ({
    nodes: [node],
    diagnostics: [unwritable(file, reason)],
  }));
  if (outcomes) {
    const amended = outcomes.map((outcome) => {
      const { node, warnings } = outcome;
      const diagnostics = failures.find(({ nodes }) => nodes[0] === node)?.diagnostics;
      return diagnostics ? { node, warnings, failure: { diagnostics, failedBefore: false } } : outcome;
    });
    return findingsOf(amended, stale);
  }
  const groups = report.groups
    .map((group) => ({ ...group, nodes: group.nodes.filter((node) => !failed.has(node)) }))
    .filter(({ nodes }) => nodes.length > 0);
  const changed = groups.reduce((count, { nodes }) => count + nodes.length, 0);
  return {
    report: {
      ...report,
      // An unchanged output is written too, when it has become a secret.
      unchanged: report.unchanged - (failed.size - (report.changed - changed)),
      changed,
      failed: report.failed + failed.size,
      groups,
      failures: [...report.failures, ...failures],
    },
    stale,
    unchangedNodes: unchangedNodes?.filter((node) => !failed.has(node)),
  };
}
