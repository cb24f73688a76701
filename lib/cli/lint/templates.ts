import { realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Files } from '../../environment/files.ts';
import { namedPath } from '../../stores/local/named-path.ts';
import { fail } from '../../syntax/diagnostic.ts';
import { isModule } from '../input/surroundings.ts';
import { log } from '../output/diagnostics.ts';
import type { Workspace } from './workspace.ts';

/** These hold other people's modules, or copies of the module itself. */
const FOREIGN_IN_MODULES = ['spec', 'vendor', 'pkg'];

/** The absolute paths of the templates that a command line names, each once. */
export function templatesNamed(names: readonly string[], workspace: Workspace, allowsEmpty = false): string[] {
  const found = names.map((name) => templatesAt(name, workspace));
  const empty = allowsEmpty ? [] : names.filter((_, index) => found[index].length === 0);
  const message = `There are no .epp files in ${empty.map((name) => resolve(namedPath(name))).join(', ')}`;
  if (empty.length === names.length)
    fail('no-templates', message, 'Name a template, a module or an environment, or add --allow-empty.');
  if (empty.length > 0) log('warning', message);
  return [...new Set(found.flat())];
}

function templatesAt(name: string, workspace: Workspace): string[] {
  const { disk } = workspace;
  const path = resolve(namedPath(name));
  if (disk.list(path)) return templatesUnder(disk, path, []);
  if (disk.read(path)) return [path];
  const named = workspace.resolve(name);
  if (named !== undefined) return [named];
  return fail(
    'unknown-template',
    `There is no file, folder or module's template '${name}'`,
    "For a name such as 'ntp/ntp.conf.epp', say where the modules are with --modulepath.",
  );
}

/** Links are followed, since modules are often linked into place. `above` has the real paths that would be a loop. */
function templatesUnder(disk: Files, folder: string, above: readonly string[]): string[] {
  const real = realpathSync.native(folder);
  if (above.includes(real)) return [];
  return (disk.list(folder) ?? []).flatMap(({ name, kind }) => {
    const path = join(folder, name);
    if (kind === 'file') return name.endsWith('.epp') ? [path] : [];
    const isForeign = name === 'node_modules' || (FOREIGN_IN_MODULES.includes(name) && isModule(disk, folder));
    return isForeign || name.startsWith('.') ? [] : templatesUnder(disk, path, [...above, real]);
  });
}
