import { dirname, resolve } from 'node:path';
import { MAY_CALL } from '../../lint/callers/callers.ts';
import { namedPath } from '../../stores/local/named-path.ts';
import { fail } from '../../syntax/diagnostic.ts';
import { moduleAround } from '../input/surroundings.ts';
import { log } from '../output/diagnostics.ts';
import { filesUnder, isLoadedManifest, textOf } from './code-files.ts';
import type { Workspace } from './workspace.ts';

/** What a command line names, by absolute paths, each once. */
export interface Named {
  readonly templates: readonly string[];
  /** Only the calls of these are checked. */
  readonly erb: readonly string[];
  readonly manifests: readonly string[];
  readonly folders: ReadonlySet<string>;
  readonly isOnlyFolders: boolean;
}

interface Found {
  readonly paths: readonly string[];
  readonly folder?: string;
}

export function filesNamed(names: readonly string[], workspace: Workspace, allowsEmpty = false): Named {
  const found = names.map((name) => filesAt(name, workspace));
  const givesWork = (path: string): boolean =>
    path.endsWith('.epp') || (path.endsWith('.pp') && MAY_CALL.test(textOf(workspace.disk, path)));
  const isEmpty = ({ folder, paths }: Found): boolean => folder !== undefined && !paths.some(givesWork);
  const empty = allowsEmpty ? [] : names.filter((_, index) => isEmpty(found[index]));
  const folders = empty.map((name) => resolve(namedPath(name)));
  if (empty.length === names.length) refuseEmpty(folders);
  if (empty.length > 0) log('warning', lackOfTemplates(folders));
  const paths = [...new Set(found.flatMap((each) => each.paths))];
  // Outside a module, an ERB file has no calls to check. If it is named, it is refused rather than passed in silence.
  const files = new Set(found.flatMap(({ folder, paths }) => (folder === undefined ? paths : [])));
  const isErb = (path: string): boolean =>
    path.endsWith('.erb') && !(files.has(path) && moduleAround(workspace.disk, dirname(path)) === undefined);
  return {
    templates: paths.filter((path) => !path.endsWith('.pp') && !isErb(path)),
    erb: paths.filter(isErb),
    manifests: paths.filter((path) => path.endsWith('.pp')),
    folders: new Set(found.flatMap(({ folder }) => folder ?? [])),
    isOnlyFolders: found.every(({ folder }) => folder !== undefined),
  };
}

export function refuseEmpty(folders: readonly string[]): never {
  return fail(
    'no-templates',
    lackOfTemplates(folders),
    'Name a template, a module or an environment, or add --allow-empty.',
  );
}

function lackOfTemplates(folders: readonly string[]): string {
  return `There are no .epp files in ${folders.join(', ')}`;
}

function filesAt(name: string, workspace: Workspace): Found {
  const { disk } = workspace;
  const path = resolve(namedPath(name));
  if (disk.list(path)) {
    return {
      folder: path,
      paths: filesUnder(disk, path).filter((each) => /\.e(pp|rb)$/.test(each) || isLoadedManifest(each)),
    };
  }
  if (disk.read(path)) return { paths: [path] };
  const named = workspace.resolve(name);
  if (named !== undefined) return { paths: [named] };
  return fail(
    'unknown-template',
    `There is no file, folder or module's template '${name}'`,
    "For a name such as 'ntp/ntp.conf.epp', say where the modules are with --modulepath.",
  );
}
