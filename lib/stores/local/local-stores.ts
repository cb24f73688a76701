import type { Engine } from '../../engine/engine.ts';
import type { CodeStore, FactsStore } from '../../service/stores.ts';
import type { Hash } from '../../values/hash.ts';
import { Environments, type EnvironmentsOptions } from './environments.ts';
import { FactsFolder } from './facts-folder.ts';

/** Local environments. Each request sees the files as they are then. */
export class LocalCodeStore implements CodeStore {
  readonly #environments: Environments;

  constructor(options: EnvironmentsOptions) {
    this.#environments = new Environments(options);
  }

  async withEngine<Result>(environment: string, work: (engine: Engine) => Result): Promise<Result> {
    this.#environments.refresh(environment);
    return work(this.#environments.engine(environment));
  }
}

/** A folder of `<node>.json` and `<node>.yaml`. Without one, no node is known. */
export class LocalFactsStore implements FactsStore {
  readonly #folder: FactsFolder | undefined;

  constructor(folder: string | undefined) {
    this.#folder = folder === undefined ? undefined : new FactsFolder(folder);
  }

  async get(node: string): Promise<Hash | undefined> {
    return this.#folder?.get(node);
  }
}
