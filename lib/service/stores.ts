import type { Engine } from '../engine/engine.ts';
import { fail } from '../syntax/diagnostic.ts';
import type { Hash } from '../values/hash.ts';

export interface CodeStore {
  /**
   * Runs `work` on an environment's engine. It may be run several times while files are fetched, so it must be
   * synchronous and have no side effects. Rejects with the code `unknown-environment` when there is none.
   */
  withEngine<Result>(environment: string, work: (engine: Engine) => Result): Promise<Result>;
}

export interface FactsStore {
  /** Ignores the name's letter case. Undefined only when the store is sure that it has no such node. */
  get(node: string): Promise<Hash | undefined>;
}

export interface Stores {
  readonly code: CodeStore;
  readonly facts: FactsStore;
}

/** The store could not answer. That says nothing of what it holds, and asking again may work. */
export class StoreUnavailable extends Error {
  override readonly name = 'StoreUnavailable';
}

export function failUnknownEnvironment(environment: string, hint: string): never {
  fail('unknown-environment', `There is no environment '${environment}'`, hint);
}
