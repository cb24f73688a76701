import { readdirSync, realpathSync, statSync } from 'node:fs';
import { isAbsolute, join, relative, sep } from 'node:path';
import { isAbsence, unreadable } from '../../stores/local/file-errors.ts';
import { fail } from '../../syntax/diagnostic.ts';

/** What version control, editors and desktops leave about. Other hidden files can be a module's content. */
const IGNORED = /^(\.(git|hg|svn|bzr|DS_Store)|CVS|\..+\.sw[op]|\.#.+)$/;

export const LINK_RULES = ['refuse', 'follow', 'skip'] as const;
export type LinkRule = (typeof LINK_RULES)[number];

/** Paths are relative to the folder, with `/` between their parts. */
export interface Tree {
  readonly files: string[];
  readonly skipped: { path: string; reason: string }[];
}

/** The files of an environment. A link within it counts as what it points at; `outside` rules over the others. */
export function readTree(folder: string, outside: LinkRule): Tree {
  const tree: Tree = { files: [], skipped: [] };

  function walk(prefix: string, ancestors: readonly string[]): void {
    for (const name of readdirSync(join(folder, prefix)).sort()) {
      if (IGNORED.test(name)) continue;
      const reason = add(prefix + name, ancestors);
      if (reason) tree.skipped.push({ path: prefix + name, reason });
    }
  }

  /** Gives the reason, if the path is skipped. */
  function add(path: string, ancestors: readonly string[]): string | undefined {
    const target = targetOf(join(folder, path));
    if (target === undefined) return 'it leads nowhere';
    if (ancestors.includes(target)) return 'it links to a folder that holds it';
    if (outside !== 'follow' && !belongsTo(ancestors[0], target)) {
      if (outside === 'skip') return 'it links outside the environment';
      fail(
        'outside-link',
        `${join(folder, path)} links outside the environment, to ${target}`,
        'Upload what it points at with --outside-links follow, or leave it out with --outside-links skip.',
      );
    }
    const stats = statSync(target);
    if (stats.isDirectory()) walk(`${path}/`, [...ancestors, target]);
    else if (stats.isFile()) tree.files.push(path);
    else return 'it is not a regular file';
    return undefined;
  }

  try {
    walk('', [realpathSync.native(folder)]);
  } catch (error) {
    throw unreadable((error as NodeJS.ErrnoException).path ?? folder, error);
  }
  return tree;
}

function targetOf(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch (error) {
    if (isAbsence(error)) return undefined;
    throw error;
  }
}

/** What is ignored counts as outside: `.git/config` can hold a token. */
function belongsTo(root: string, target: string): boolean {
  const path = relative(root, target);
  return !isAbsolute(path) && !path.split(sep).some((part) => part === '..' || IGNORED.test(part));
}
