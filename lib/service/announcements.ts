import type { Diagnostic } from '../syntax/diagnostic.ts';
import type { Run } from './runs/run.ts';
import type { Verdict } from './stores.ts';

/** A file in the code bucket has errors. */
export interface ValidationFailed {
  readonly version: 1;
  readonly type: 'validation-failed';
  /** One line for people. */
  readonly summary: string;
  readonly environment: string;
  readonly path: string;
  readonly kind: Verdict['kind'];
  readonly md5: string;
  /** The first errors, without source lines. */
  readonly diagnostics: Diagnostic[];
}

/** A run has ended, in any way. It may be announced more than once. */
export interface RunEnded {
  readonly version: 1;
  readonly type: 'run-ended';
  readonly summary: string;
  /** Its diagnostics have no source lines. */
  readonly run: Run;
}

/** Published as JSON. Every type has a `version` and a `summary`; adding a field keeps the version. */
export type Announcement = ValidationFailed | RunEnded;

export interface Announcer {
  /** Rejects unless the event was accepted for delivery. */
  announce(event: Announcement): Promise<void>;
}
