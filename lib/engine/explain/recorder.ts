import type { Observer } from '../../runtime/observer.ts';
import type { Hash } from '../../values/hash.ts';
import { ObservedHash, type StandIns } from './observed-hash.ts';
import { emptyRead, pathsOf, type Reads } from './reads.ts';

/** What a render read. It names things, and never holds their values. */
export interface Explanation {
  /** Dotted paths, such as `os.family` and `trusted.certname`, whether or not the node has them. */
  facts: string[];
  /**
   * `files` gave the key's value, and `file` is the winner among them. A key that was not found has none, and is
   * `defaulted` if the default of a class's parameter or of `lookup()` took its place.
   */
  hiera: { key: string; file?: string; files: string[]; defaulted?: true }[];
  templates: string[];
}

/** What some code read. */
export class Notes {
  readonly reads: Reads = { facts: emptyRead(), trusted: emptyRead() };
  readonly templates = new Set<string>();
  readonly filesByKey = new Map<string, Set<string>>();
  readonly defaultedKeys = new Set<string>();

  addKey(key: string, files: Iterable<string>): void {
    this.filesByKey.set(key, new Set([...(this.filesByKey.get(key) ?? []), ...files]));
  }
}

export function explanationOf(notes: readonly Notes[]): Explanation {
  const all = new Notes();
  for (const { filesByKey } of notes) for (const [key, files] of filesByKey) all.addKey(key, files);
  const defaulted = new Set(notes.flatMap(({ defaultedKeys }) => [...defaultedKeys]));
  return {
    facts: [...new Set(notes.flatMap(({ reads }) => pathsOf(reads)))].sort(),
    hiera: [...all.filesByKey].map(([key, [...files]]) =>
      files.length > 0
        ? { key, file: files[0], files }
        : { key, files, ...(defaulted.has(key) && { defaulted: true }) },
    ),
    templates: [...new Set(notes.flatMap(({ templates }) => [...templates]))],
  };
}

/** Notes what one render reads. The render must be given `facts` and `trusted()` in place of the originals. */
export class Recorder implements Observer {
  readonly facts: Hash;
  protected notes: Notes = new Notes();
  readonly #standIns: StandIns = new Map();

  constructor(facts: Hash) {
    this.facts = new ObservedHash(facts, () => this.reads().facts, this.#standIns);
  }

  trusted(trusted: Hash): Hash {
    return new ObservedHash(trusted, () => this.reads().trusted, this.#standIns);
  }

  template(name: string): void {
    this.notes.templates.add(name);
  }

  dataKey(key: string, files: readonly string[]): void {
    this.notes.addKey(key, files);
  }

  defaultUsed(key: string): void {
    this.notes.defaultedKeys.add(key);
  }

  reads(): Reads {
    return this.notes.reads;
  }

  explanation(): Explanation {
    return explanationOf([this.notes]);
  }
}
