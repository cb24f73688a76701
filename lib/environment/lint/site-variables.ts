import { posix } from 'node:path';
import { unlessFaulty } from '../../lint/modules.ts';
import { environmentSetting } from '../environment-conf.ts';
import type { ModulePath } from '../module-path.ts';

const KNOWN = new WeakMap<ModulePath, ReadonlySet<string>>();

/** The names that an environment's own manifests assign. It goes by their text, and so may have too many. */
export function siteVariables(modulePath: ModulePath, root: string): ReadonlySet<string> {
  const names = KNOWN.get(modulePath) ?? new Set(unlessFaulty(() => assignedIn(modulePath, root)));
  KNOWN.set(modulePath, names);
  return names;
}

function assignedIn(modulePath: ModulePath, root: string): string[] {
  const setting = environmentSetting(modulePath.files, `${root}/environment.conf`, 'manifest');
  const main = posix.join(root, setting?.value ?? 'manifests');
  const paths = [main, ...modulePath.filesUnder(main).map((file) => `${main}/${file}`)];
  return paths
    .filter((path) => path.endsWith('.pp'))
    .flatMap((path) => new TextDecoder().decode(modulePath.read(path)).match(/(?<=\$)\w+(?=\s*=(?![=~>]))/g) ?? []);
}
