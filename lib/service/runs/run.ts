import type { FleetCounts, FleetReport } from '../../fleet/report.ts';
import type { Diagnostic } from '../../syntax/diagnostic.ts';
import type { Omitted } from './report-bounds.ts';

/** A run that `completed` went through every node, though some of them may have failed. */
export type RunStatus = 'queued' | 'running' | 'completed' | 'failed' | 'superseded';

/** A run as users see it. The counts are those so far. Times are in ISO 8601. */
export interface Run extends FleetCounts {
  readonly id: string;
  readonly job: string;
  readonly environment: string;
  /** The release of the environment that it uses. Known once the run is planned. */
  readonly release?: string;
  /** It compares `environment` with the current outputs, and changes none. */
  readonly preview: boolean;
  /** The nodes that it was started for, when not the whole fleet. */
  readonly only?: readonly string[];
  readonly trigger: 'request' | 'schedule';
  readonly status: RunStatus;
  readonly startedAt: string;
  readonly endedAt?: string;
  /** Known once the run is planned. */
  readonly chunks?: { readonly done: number; readonly total: number };
  /** Nodes with outputs that the job no longer makes. */
  readonly stale: number;
  /** Nodes whose chunks never finished. */
  readonly missing: number;
  /** Why the run itself failed. */
  readonly diagnostics: Diagnostic[];
}

export interface RunChanges extends FleetReport {
  stale: { node: string; files: string[]; removed: boolean }[];
  missing: string[];
  /** Absent from a run that release 0.1.0 had a part in. */
  unchangedNodes?: string[];
  omitted?: Omitted;
}
