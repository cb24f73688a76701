import { hash } from 'node:crypto';
import type { NodeOutcome } from '../../../fleet/site/site-tally.ts';

/** Things that were not compared in full, on just these nodes. */
export interface GapGroup {
  readonly nodes: readonly string[];
  readonly gaps: string[];
}

/** What a report's coverage only counts, by node, for the page's search. */
export class NodeGaps {
  readonly #nodesByGap = new Map<string, string[]>();

  add({ node, coverage, ignored = [], isVolatile }: NodeOutcome): void {
    const gaps = new Set([
      ...(coverage?.unknown ?? []).map(([path, reason]) => `The content of ${path} is unknown: ${reason}`),
      ...(coverage?.standIns ?? []).map((path) => `${path} holds a stand-in for an encrypted value`),
      ...ignored.map((rule) => `The ignore rule ${rule} left changes out`),
      ...(isVolatile ? ['The clock or randomness was used, with the same values on both sides'] : []),
    ]);
    for (const gap of gaps) {
      const nodes = this.#nodesByGap.get(gap);
      if (nodes) nodes.push(node);
      else this.#nodesByGap.set(gap, [node]);
    }
  }

  /** Gaps on the same nodes share one list of names, which keeps the page small. */
  groups(): GapGroup[] {
    const groups = new Map<string, GapGroup>();
    for (const gap of [...this.#nodesByGap.keys()].sort()) {
      const nodes = this.#nodesByGap.get(gap)?.sort() ?? [];
      const key = hash('sha256', nodes.join('\0'), 'base64');
      const group = groups.get(key) ?? { nodes, gaps: [] };
      group.gaps.push(gap);
      groups.set(key, group);
    }
    return [...groups.values()];
  }
}
