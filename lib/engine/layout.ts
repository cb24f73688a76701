import type { Files } from './files.ts';

export interface EnvironmentLayout {
  readonly modulepath: string[];
}

/** Where an environment's folder keeps its modules. */
export function environmentLayout(_files: Files, root: string): EnvironmentLayout {
  return { modulepath: [`${root}/site-modules`, `${root}/modules`] };
}
