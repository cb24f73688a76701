import { resolve } from 'node:path';
import { Engine, type EngineOptions } from '../../engine/engine.ts';
import { diagnose } from '../../engine/failure.ts';
import type { Answer } from '../../engine/request.ts';
import { decodeAction, nodeNeeded, perform } from '../../service/actions.ts';
import { decodeRequest } from '../../service/requests.ts';
import type { Value } from '../../values/value.ts';
import { DiskFiles } from './disk-files.ts';
import { FactsFolder } from './facts-folder.ts';

export interface LocalSiteOptions extends Pick<EngineOptions, 'environment' | 'strictness' | 'limits'> {
  readonly modulepath: readonly string[];
  readonly factsdir?: string;
}

/** How long an edit may go unnoticed. Looking at every file for every request would cost more than the render. */
const REFRESH_MILLISECONDS = 1000;

/** Answers requests from local folders, synchronously. `epp batch` and the library are both this. */
export class LocalSite {
  readonly #files: DiskFiles;
  readonly #engine: Engine;
  readonly #facts: FactsFolder | undefined;
  #refreshedAt = Date.now();

  constructor({ factsdir, ...options }: LocalSiteOptions) {
    const modulepath = options.modulepath.map((folder) => resolve(folder));
    this.#files = new DiskFiles({ confinedTo: modulepath });
    this.#engine = new Engine({ ...options, modulepath, files: this.#files });
    this.#facts = factsdir === undefined ? undefined : new FactsFolder(factsdir);
  }

  /** `read` gives the action and the request's fields. Whatever it throws becomes a failed answer too. */
  answer(read: () => readonly [action: Value, fields: Value]): Answer {
    try {
      this.#refresh();
      const [written, fields] = read();
      const action = decodeAction(written);
      const request = decodeRequest(fields);
      const node = nodeNeeded(action, request);
      return perform(this.#engine, action, request, node === undefined ? undefined : this.#facts?.get(node));
    } catch (thrown) {
      return { ok: false, sensitive: false, diagnostics: [diagnose(thrown)] };
    }
  }

  #refresh(): void {
    if (Date.now() - this.#refreshedAt < REFRESH_MILLISECONDS) return;
    this.#files.refresh();
    this.#refreshedAt = Date.now();
  }
}
