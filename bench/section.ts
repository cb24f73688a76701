import type { Puppet } from './puppet.ts';
import type { Findings } from './report.ts';
import type { Workloads } from './workloads.ts';

export interface Setting {
  /** A folder that is removed after the run. */
  readonly scratch: string;
  readonly own: Workloads;
  /** Our own, unless `--workloads` names others. */
  readonly chosen: Workloads;
  readonly puppet: Puppet | undefined;
  readonly nodes: number;
}

/** It throws when an output is wrong. */
export type Section = (setting: Setting) => Promise<Findings[]>;
