import type { Engine } from '../../engine/engine.ts';
import type { CodeStore } from '../../service/stores.ts';
import { Environments, type EnvironmentsOptions } from './environments.ts';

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
