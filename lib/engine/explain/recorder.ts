import type { Observer } from '../../runtime/observer.ts';
import type { Hash } from '../../values/hash.ts';
import { ObservedHash, type StandIns } from './observed-hash.ts';
import { emptyRead, pathsOf, type Reads } from './reads.ts';

/** What a render read. It names things, and never holds their values. */
export interface Explanation {
  /** Dotted paths, such as `os.family` and `trusted.certname`, whether or not the node has them. */
  facts: string[];
  /** `files` gave the key's value, and `file` is the winner among them. A key that was not found has none. */
  hiera: { key: string; file?: string; files: string[] }[];
  templates: string[];
}

/** Notes what one render reads. The render must be given `facts` and `trusted()` in place of the originals. */
export class Recorder implements Observer {
  readonly facts: Hash;
  readonly #reads: Reads = { facts: emptyRead(), trusted: emptyRead() };
  readonly #standIns: StandIns = new Map();
  readonly #templates = new Set<string>();
  readonly #filesByKey = new Map<string, Set<string>>();

  constructor(facts: Hash) {
    this.facts = new ObservedHash(facts, this.#reads.facts, this.#standIns);
  }

  trusted(trusted: Hash): Hash {
    return new ObservedHash(trusted, this.#reads.trusted, this.#standIns);
  }

  template(name: string): void {
    this.#templates.add(name);
  }

  dataKey(key: string, files: readonly string[]): void {
    this.#filesByKey.set(key, new Set([...(this.#filesByKey.get(key) ?? []), ...files]));
  }

  reads(): Reads {
    return this.#reads;
  }

  explanation(): Explanation {
    const hiera = [...this.#filesByKey].map(([key, [...files]]) =>
      files.length > 0 ? { key, file: files[0], files } : { key, files },
    );
    return { facts: pathsOf(this.#reads), hiera, templates: [...this.#templates] };
  }
}
