import type { Diagnostic } from '../syntax/diagnostic.ts';

/** Nodes whose outputs changed in the same lines. */
export interface ChangeGroup {
  nodes: string[];
  /** The changed lines of each file, as in a unified diff without context. Never the content of a secret. */
  diff: string;
  /** How many lines were cut from the end of `diff`, in a run's report that was too large. */
  omittedLines?: number;
}

/** The diagnostics of the first of `nodes`. Each other node's are the same, with its own name for that node's. */
export interface Wording {
  nodes: string[];
  diagnostics: Diagnostic[];
}

/** Nodes that failed in the same way. The diagnostics are those of the first. */
export interface FailureGroup extends Wording {
  /** Those of `nodes` whose diagnostics differ by more than their names, as in a hint or the calls that led there. */
  variants?: Wording[];
}

/** Nodes with the same warnings: each is a reason why their outputs may not be what Puppet makes. */
export type WarningGroup = Wording;

/** Each node counts once as `unchanged`, `changed` or `failed`. A node with a failing file is only `failed`. */
export interface FleetCounts {
  nodes: number;
  unchanged: number;
  changed: number;
  failed: number;
  /** Nodes with warnings, whatever their outcome. They include any that the filter left out with a warning. */
  warned: number;
}

/** What a change does to a fleet. The largest groups come first, and names are sorted. */
export interface FleetReport extends FleetCounts {
  groups: ChangeGroup[];
  failures: FailureGroup[];
  warnings: WarningGroup[];
}

/** Release 0.1.0 kept no warnings, so what it stored or answers lacks their fields. */
export function withWarnings<Report extends FleetReport>(report: Report): Report {
  return { ...report, warned: report.warned ?? 0, warnings: report.warnings ?? [] };
}
