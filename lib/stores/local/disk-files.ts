import { readdirSync, readFileSync, realpathSync, type Stats, statSync } from 'node:fs';
import { sep } from 'node:path';
import type { Files, FolderEntry } from '../../engine/files.ts';
import { isAbsence, unreadable } from './file-errors.ts';

/** Beyond this many paths (requests can name any number that don't exist), start afresh. */
const MOST_WATCHED = 50_000;

export class DiskFiles implements Files {
  revision = 0;
  readonly #confinedTo: readonly string[] | undefined;
  /** Each path that was asked for, with its stamp at the time. */
  readonly #seen = new Map<string, string>();

  /** With `confinedTo`, a symbolic link that leads outside those folders is treated as absent. */
  constructor({ confinedTo }: { confinedTo?: readonly string[] } = {}) {
    this.#confinedTo = confinedTo;
  }

  read(path: string): Uint8Array | undefined {
    if (!this.#look(path)?.isFile()) return undefined;
    return this.#attempt(path, () => readFileSync(path));
  }

  list(path: string): FolderEntry[] | undefined {
    if (!this.#look(path)?.isDirectory()) return undefined;
    return this.#attempt(path, () => readdirSync(path, { withFileTypes: true }))
      ?.flatMap((entry): FolderEntry[] => {
        const target = entry.isSymbolicLink() ? this.#look(`${path}/${entry.name}`) : entry;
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
    this.revision++;
  }

  #look(path: string): Stats | undefined {
    if (this.#seen.size >= MOST_WATCHED) this.#forget();
    if (!this.#seen.has(path)) this.#seen.set(path, stampOf(statOrNothing(path)));
    return this.#attempt(path, () => (this.#isInside(path) ? statSync(path) : undefined));
  }

  #isInside(path: string): boolean {
    if (!this.#confinedTo) return true;
    const real = realpathSync.native(path) + sep;
    return this.#confinedTo.some((folder) => {
      const root = this.#attempt(folder, () => realpathSync.native(folder));
      return root !== undefined && real.startsWith(root.endsWith(sep) ? root : root + sep);
    });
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
