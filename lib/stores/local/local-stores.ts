import { Engine } from '../../engine/engine.ts';
import type { Strictness } from '../../runtime/render.ts';
import { DEFAULT_ENVIRONMENT } from '../../service/requests.ts';
import { type CodeStore, type FactsStore, failUnknownEnvironment } from '../../service/stores.ts';
import type { Hash } from '../../values/hash.ts';
import { DiskFiles } from './disk-files.ts';
import { FactsFolder } from './facts-folder.ts';

/** A module path, served as the default environment. Each request sees the files as they are then. */
export class LocalCodeStore implements CodeStore {
  readonly #files: DiskFiles;
  readonly #engine: Engine;

  constructor(modulepath: string[], { strictness }: { strictness?: Strictness } = {}) {
    this.#files = new DiskFiles({ confinedTo: modulepath });
    this.#engine = new Engine({ files: this.#files, modulepath, environment: DEFAULT_ENVIRONMENT, strictness });
  }

  async withEngine<Result>(environment: string, work: (engine: Engine) => Result): Promise<Result> {
    if (environment !== DEFAULT_ENVIRONMENT) {
      failUnknownEnvironment(environment, `The module path is served as '${DEFAULT_ENVIRONMENT}'.`);
    }
    this.#files.refresh();
    return work(this.#engine);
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
