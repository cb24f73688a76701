import { realpathSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import type { Files } from '../../environment/files.ts';
import { unlessFaulty } from '../../lint/modules.ts';
import { isModule, moduleAround, upwardFrom } from '../input/surroundings.ts';

/** These hold other people's modules, or copies of the module itself. */
const FOREIGN_IN_MODULES = ['spec', 'vendor', 'pkg'];
const MANIFEST_FOLDERS = ['manifests', 'functions'];

/** The files under a folder that are the project's own. Links are followed, since modules are often linked into place. */
export function filesUnder(disk: Files, root: string, enters: (folder: string) => boolean = () => true): string[] {
  const found: string[] = [];
  const walk = (folder: string, above: readonly string[]): void => {
    const entries = disk.list(folder);
    const real = entries && realpathSync.native(folder);
    if (!entries || real === undefined || above.includes(real)) return;
    for (const { name, kind } of entries) {
      const path = join(folder, name);
      if (kind === 'file') found.push(path);
      else if (!isForeign(disk, folder, name) && enters(path)) walk(path, [...above, real]);
    }
  };
  walk(root, []);
  return found;
}

function isForeign(disk: Files, folder: string, name: string): boolean {
  if (name.startsWith('.') || name === 'node_modules') return true;
  return FOREIGN_IN_MODULES.includes(name) && isModule(disk, folder);
}

/** Whether Puppet would load it, as it does not a module's examples. */
export function isLoadedManifest(path: string): boolean {
  if (!path.endsWith('.pp')) return false;
  return basename(path) === 'site.pp' || path.split(sep).some((part) => MANIFEST_FOLDERS.includes(part));
}

/** For a file that the user did not name, and so one that is no failure if it can't be read. */
export function textOf(disk: Files, path: string): string {
  const bytes = unlessFaulty(() => disk.read(path));
  return bytes ? Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength).toString() : '';
}

/** The module that a template or a manifest is in. A manifest that is in none may have an environment's folder. */
export function ownerOf(disk: Files, path: string): { module?: string; holder?: string } {
  if (!path.endsWith('.pp')) return { module: moduleAround(disk, dirname(path)) };
  const has = (folder: string, ...wanted: string[]): boolean =>
    (unlessFaulty(() => disk.list(folder)) ?? []).some(({ name }) => wanted.includes(name));
  const folders = upwardFrom(dirname(path));
  const owners = folders.filter((each) => MANIFEST_FOLDERS.includes(basename(each))).map((each) => dirname(each));
  const isRoot = (folder: string): boolean => has(folder, 'manifests', 'metadata.json', 'environment.conf');
  const owner = owners.find(isRoot) ?? owners[0] ?? folders.find(isRoot);
  if (owner === undefined) return {};
  const isOne = isModule(disk, owner) || (has(owner, 'metadata.json') && !has(owner, 'environment.conf'));
  return isOne ? { module: owner } : { holder: owner };
}
