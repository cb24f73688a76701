import type { Diagnostic } from '../../syntax/diagnostic.ts';

/** Nodes whose outputs changed in the same lines. */
export interface ChangeGroup {
  nodes: string[];
  /** The changed lines of each file, as in a unified diff without context. Never the content of a secret. */
  diff: string;
}

/** Nodes that failed in the same way. */
export interface FailureGroup {
  nodes: string[];
  diagnostics: Diagnostic[];
}

/** Each node counts once, so the last three add up to `nodes`. A node with a failing file is only `failed`. */
export interface FleetCounts {
  nodes: number;
  unchanged: number;
  changed: number;
  failed: number;
}

/** What a change does to a fleet. The largest groups come first, and names are sorted. */
export interface FleetReport extends FleetCounts {
  groups: ChangeGroup[];
  failures: FailureGroup[];
}
