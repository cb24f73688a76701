import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { LRUCache } from 'lru-cache';
import { readDocument } from '../../formats/document.ts';
import { fail } from '../../syntax/diagnostic.ts';
import { Hash } from '../../values/hash.ts';
import { describeKind } from '../../values/text.ts';
import { isAbsence, unreadable } from './file-errors.ts';

const FACTS_FILE = /^([^.].*)\.(json|ya?ml)$/i;

export function readFacts(bytes: Uint8Array, name: string): Hash {
  const facts = readDocument(bytes, name);
  return facts instanceof Hash
    ? facts
    : fail('bad-facts', `${name} must hold a hash of facts, not ${describeKind(facts)}`);
}

/** A folder of `<node>.json` or `<node>.yaml` files. Node names ignore letter case. */
export class FactsFolder {
  readonly folder: string;
  #index: { stamp: number; files: Map<string, string> } | undefined;
  readonly #parsed = new LRUCache<string, { stamp: string; facts: Hash }>({ max: 64 });

  constructor(folder: string) {
    this.folder = folder;
  }

  get(node: string): Hash | undefined {
    // Going through the listing means that no name can lead outside the folder.
    const file = this.#files().get(node.toLowerCase());
    if (file === undefined) return undefined;
    const path = join(this.folder, file);
    try {
      const { ino, size, ctimeMs } = statSync(path);
      const stamp = `${ino} ${size} ${ctimeMs}`;
      const cached = this.#parsed.get(file);
      if (cached?.stamp === stamp) return cached.facts;
      const facts = readFacts(readFileSync(path), path);
      this.#parsed.set(file, { stamp, facts });
      return facts;
    } catch (error) {
      if (isAbsence(error)) return undefined;
      throw unreadable(path, error);
    }
  }

  /** In lower case, sorted. */
  names(): string[] {
    return [...this.#files().keys()].sort();
  }

  #files(): Map<string, string> {
    try {
      const stamp = statSync(this.folder).ctimeMs;
      if (this.#index?.stamp !== stamp) {
        const files = new Map<string, string>();
        for (const file of readdirSync(this.folder).sort()) {
          const node = FACTS_FILE.exec(file)?.[1].toLowerCase();
          if (node !== undefined && !files.has(node)) files.set(node, file);
        }
        this.#index = { stamp, files };
      }
      return this.#index.files;
    } catch (error) {
      throw unreadable(this.folder, error);
    }
  }
}
