import { readdirSync, readFileSync, realpathSync, type Stats, statSync } from 'node:fs';
import { resolve, sep } from 'node:path';
import { LRUCache } from 'lru-cache';
import type { Files, FolderEntry } from '../../environment/files.ts';
import { isAbsence, unreadable } from './file-errors.ts';

/** Beyond this many paths (requests can name any number that don't exist), start afresh. */
const MOST_WATCHED = 50_000;
const KEPT_BYTES = 32 * 2 ** 20;
/** A file can change again within one tick of its timestamps, which on some file systems lasts this long. */
const SETTLING_MILLISECONDS = 2000;

export interface Bounds {
  /** Whatever is outside these folders, or is a symbolic link that leads outside them, is treated as absent. */
  readonly confinedTo?: readonly string[];
  /** One more folder that may be read, though not through a link in the others. */
  readonly apart?: string;
}

export class DiskFiles implements Files {
  revision = 0;
  readonly #bounds: Bounds;
  /** Each path that was asked for, with its stamp at the time. */
  readonly #seen = new Map<string, string>();
  /** Every compile reads the same few hundred files, and finding where a path leads costs more than reading it. */
  #kept: LRUCache<string, { readonly stamp: string; readonly bounds: Bounds; readonly bytes: Uint8Array }> | undefined;

  constructor(bounds: Bounds = {}) {
    this.#bounds = bounds;
  }

  read(path: string): Uint8Array | undefined {
    return this.#read(path, this.#bounds);
  }

  list(path: string): FolderEntry[] | undefined {
    return this.#list(path, this.#bounds);
  }

  /** A view with other bounds. `refresh` notices changes to what it reads too. */
  within(bounds: Bounds): Files {
    const disk = this;
    return {
      get revision() {
        return disk.revision;
      },
      read: (path) => disk.#read(path, bounds),
      list: (path) => disk.#list(path, bounds),
    };
  }

  #read(path: string, bounds: Bounds): Uint8Array | undefined {
    const kept = this.#kept?.get(path);
    if (kept?.bounds === bounds && kept.stamp === stampOf(statOrNothing(path))) return kept.bytes;
    const isAgain = this.#seen.has(path);
    const stats = this.#look(path, bounds);
    if (!stats?.isFile()) return undefined;
    const bytes = this.#attempt(path, () => readFileSync(path));
    if (bytes && isAgain && Date.now() - stats.ctimeMs > SETTLING_MILLISECONDS) {
      this.#kept ??= new LRUCache({ maxSize: KEPT_BYTES });
      this.#kept.set(path, { stamp: stampOf(stats), bounds, bytes }, { size: bytes.length + path.length });
    }
    return bytes;
  }

  #list(path: string, bounds: Bounds): FolderEntry[] | undefined {
    if (!this.#look(path, bounds)?.isDirectory()) return undefined;
    return this.#attempt(path, () => readdirSync(path, { withFileTypes: true }))
      ?.flatMap((entry): FolderEntry[] => {
        const target = entry.isSymbolicLink() ? this.#look(`${path}/${entry.name}`, bounds) : entry;
        if (target?.isDirectory()) return [{ name: entry.name, kind: 'folder' }];
        return target?.isFile() ? [{ name: entry.name, kind: 'file' }] : [];
      })
      .sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  /** Moves `revision` on if anything that was read has changed. */
  refresh(): void {
    for (const [path, stamp] of this.#seen) {
      if (stampOf(statOrNothing(path)) !== stamp) {
        this.#forget();
        return;
      }
    }
  }

  #forget(): void {
    this.#seen.clear();
    this.#kept?.clear();
    this.revision++;
  }

  #look(path: string, bounds: Bounds): Stats | undefined {
    if (this.#seen.size >= MOST_WATCHED) this.#forget();
    if (!this.#seen.has(path)) this.#seen.set(path, stampOf(statOrNothing(path)));
    return this.#attempt(path, () => {
      const stats = statSync(path, { throwIfNoEntry: false });
      return stats && this.#isInside(path, bounds) ? stats : undefined;
    });
  }

  #isInside(path: string, { confinedTo, apart }: Bounds): boolean {
    if (!confinedTo) return true;
    const real = realpathSync.native(path);
    const leadsInto = (folder: string): boolean => {
      const root = this.#attempt(folder, () => realpathSync.native(folder));
      return root !== undefined && holds(root, real);
    };
    if (confinedTo.some(leadsInto)) return true;
    return apart !== undefined && !confinedTo.some((folder) => holds(folder, resolve(path))) && leadsInto(apart);
  }

  #attempt<Result>(path: string, operation: () => Result): Result | undefined {
    try {
      return operation();
    } catch (error) {
      if (isAbsence(error)) return undefined;
      throw unreadable(path, error);
    }
  }
}

function holds(folder: string, path: string): boolean {
  return (path + sep).startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

function statOrNothing(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function stampOf(stats: Stats | undefined): string {
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : '';
}
