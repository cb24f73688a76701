import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { type Bounds, DiskFiles, stampOf } from '../../stores/local/disk-files.ts';
import { boundsOf, locateConfined, withAbsolutePaths } from '../../stores/local/environments.ts';
import type { FleetFolders } from '../../stores/local/runs/local-fleet.ts';

/** Each is another text after any of its files has changed, come or gone. */
export interface Stamps {
  readonly code: string;
  /** Of the nodes' facts and classifications. */
  readonly nodes: string;
}

/** Vim writes its swap file all the time. */
const EDITORS_FILE = /^\..*\.sw[a-p]$/;

export function stampsOf({ site, factsdir, statedir }: FleetFolders, environment: string): Stamps {
  const options = withAbsolutePaths(site);
  const bounds = boundsOf(options, locateConfined(new DiskFiles(), options, environment));
  const code = [...(bounds.confinedTo ?? []), ...(bounds.apart ? [bounds.apart] : [])];
  const facts = factsdir ? [resolve(factsdir)] : [];
  return {
    code: stampUnder(code, bounds, [resolve(statedir), ...facts]),
    nodes: stampUnder([...facts, resolve(statedir, 'classifications')], {}, []),
  };
}

function stampUnder(folders: readonly string[], bounds: Bounds, leftOut: readonly string[]): string {
  const [files, digest] = [new DiskFiles(bounds), createHash('sha256')];
  // Symbolic links can make a loop.
  const visited = new Set<string>();
  const walk = (folder: string): void => {
    const stats = unlessUnreadable(() => statSync(folder));
    const identity = `${stats?.dev} ${stats?.ino}`;
    if (!stats) return;
    digest.update(`${folder}\0${identity}\0`);
    if (visited.has(identity)) return;
    visited.add(identity);
    for (const { name, kind } of unlessUnreadable(() => files.list(folder)) ?? []) {
      const path = join(folder, name);
      if (name === '.git' || EDITORS_FILE.test(name) || leftOut.includes(path)) continue;
      if (kind === 'folder') walk(path);
      else digest.update(`${path}\0${stampOf(unlessUnreadable(() => statSync(path)))}\0`);
    }
  };
  folders.forEach(walk);
  return digest.digest('base64url');
}

/** A compile that needs what can't be read says so itself. */
function unlessUnreadable<Result>(look: () => Result): Result | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}
