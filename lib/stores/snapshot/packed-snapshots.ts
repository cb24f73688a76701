import { LRUCache } from 'lru-cache';
import { Engine, type EngineSettings } from '../../engine/engine.ts';
import { RUNS_PREFIX } from '../../service/prefixes.ts';
import type { CodeSnapshots, Objects } from '../../service/runs/stores.ts';
import { EppError, fail } from '../../syntax/diagnostic.ts';
import { digest } from '../digest.ts';
import { type CodeSource, capture, type Pause } from './capture.ts';
import { decodePack, encodePack, type Pack, type Tree } from './pack.ts';
import { PackedFiles } from './packed-files.ts';

const MAX_OPEN = 2;

const packKey = (id: string): string => `${RUNS_PREFIX}snapshots/${id}.gz`;
/** Empty. Its metadata names the environment's latest pack. */
const latestKey = (environment: string): string => `${RUNS_PREFIX}snapshots/latest/${environment}`;

export interface PackedSnapshotsOptions {
  readonly source: CodeSource;
  readonly data: Objects;
  readonly settings: EngineSettings;
  readonly pause?: Pause;
}

/** Each snapshot is one object, named by its content, so that runs of unchanged code share it and its engine. */
export class PackedSnapshots implements CodeSnapshots {
  readonly #options: PackedSnapshotsOptions;
  readonly #engines = new LRUCache<string, Promise<Engine>>({ max: MAX_OPEN });

  constructor(options: PackedSnapshotsOptions) {
    this.#options = options;
  }

  async take(environment: string): Promise<string> {
    const { source, data, pause } = this.#options;
    const pack = await capture(source, environment, await this.#latestFiles(environment), pause);
    const bytes = await encodePack(pack);
    const id = digest('sha256', bytes);
    // Written even if it is there, so that it doesn't expire under the new run.
    await data.put(packKey(id), bytes);
    await data.put(latestKey(environment), new Uint8Array(), { metadata: { snapshot: id } });
    return id;
  }

  open(id: string): Promise<Engine> {
    const engine = this.#engines.get(id) ?? this.#build(id);
    this.#engines.set(id, engine);
    return engine;
  }

  async #build(id: string): Promise<Engine> {
    try {
      const pack = (await this.#load(id)) ?? fail('unreadable', `The snapshot ${id} has expired or was removed`);
      const { strictness, limits } = this.#options.settings;
      return new Engine({ ...pack.locations, files: new PackedFiles(pack), strictness, limits });
    } catch (error) {
      this.#engines.delete(id);
      throw error;
    }
  }

  async #load(id: string): Promise<Pack | undefined> {
    const object = await this.#options.data.get(packKey(id));
    return object && decodePack(object.bytes, `The snapshot ${id}`);
  }

  /** Only a saving, so a pack that has expired, or that this version can't read, is done without. */
  async #latestFiles(environment: string): Promise<Tree['files']> {
    const id = (await this.#options.data.get(latestKey(environment)))?.metadata.snapshot;
    try {
      return (id === undefined ? undefined : await this.#load(id))?.files ?? new Map();
    } catch (error) {
      if (error instanceof EppError) return new Map();
      throw error;
    }
  }
}
