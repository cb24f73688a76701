import { posix } from 'node:path';
import type { ModuleFiles } from '../runtime/declaration.ts';
import { type Files, ownFiles } from './files.ts';

export const MODULE_NAME: RegExp = /^[a-z][a-z0-9_]*$/;

/** Finds modules, and the files that Puppet's names stand for. The first folder that has a module wins. */
export class ModulePath implements ModuleFiles {
  readonly files: Files;
  readonly folders: readonly string[];
  readonly confined: boolean;
  /** Further paths that may be read, each a folder or a file. */
  readonly granted: readonly string[];
  readonly #readable: readonly string[];
  #modules: Map<string, string> | undefined;

  /** When `confined`, no name leads outside the folders and `root`. Otherwise a name may be an absolute path, as in Puppet. */
  constructor(
    files: Files,
    folders: readonly string[],
    confined: boolean,
    root?: string,
    granted: readonly string[] = [],
  ) {
    this.files = files;
    this.folders = folders.map((folder) => posix.join(folder, '.').replace(/(.)\/$/, '$1'));
    this.confined = confined;
    this.granted = granted;
    this.#readable = [...(root === undefined ? [] : [root]), ...this.folders, ...granted];
  }

  /** Each module's folder, by name. */
  get modules(): ReadonlyMap<string, string> {
    if (!this.#modules) {
      const modules = new Map<string, string>();
      for (const folder of this.folders) {
        for (const { name, kind } of this.files.list(folder) ?? []) {
          if (kind === 'folder' && MODULE_NAME.test(name) && !modules.has(name)) modules.set(name, `${folder}/${name}`);
        }
      }
      this.#modules = modules;
    }
    return this.#modules;
  }

  /** The path that `module/some/file` stands for, in a module's `templates` or `files`. */
  resolve(area: string, reference: string): string | undefined {
    if (reference.includes('\0')) return undefined;
    let path = reference;
    if (!posix.isAbsolute(reference)) {
      const slash = reference.indexOf('/');
      const module = slash > 0 ? this.modules.get(reference.slice(0, slash)) : undefined;
      if (module === undefined) return undefined;
      path = `${module}/${area}${reference.slice(slash)}`;
    }
    path = posix.normalize(path);
    // A checkout's .git may hold the credentials that fetched it.
    const holds = (folder: string): boolean => path.startsWith(`${folder}/`) && !path.includes('/.git/', folder.length);
    return !this.confined || this.#readable.some(holds) || this.granted.includes(path) ? path : undefined;
  }

  find(area: string, reference: string): string | undefined {
    const path = this.resolve(area, reference);
    const files = ownFiles(this.files);
    return path !== undefined && (files.read(path) ?? files.list(path)) ? path : undefined;
  }

  read(path: string): Uint8Array | undefined {
    return ownFiles(this.files).read(path);
  }

  folderOf(module: string): string | undefined {
    return this.modules.get(module);
  }

  /** The path of the .pp file that defines `module::some::name`, in a module's `functions` or `types`. */
  definitionPath(area: string, name: string): string | undefined {
    if (!/^\w+(::\w+)+$/.test(name)) return undefined;
    return this.resolve(area, `${name.toLowerCase().replaceAll('::', '/')}.pp`);
  }

  /** The files under one of a module's folders, relative to it. */
  filesIn(module: string, area: string): string[] {
    const root = this.modules.get(module);
    return root === undefined ? [] : this.#walk(`${root}/${area}`, 0);
  }

  /** The names that a module's `functions`, `types` or `manifests` define, going by the files' names. */
  definedNames(module: string, area: string): string[] {
    return this.filesIn(module, area)
      .filter((file) => file.endsWith('.pp'))
      .map((file) => `${module}::${file.slice(0, -3).replaceAll('/', '::')}`);
  }

  filesUnder(folder: string): string[] {
    return this.#walk(folder, 0);
  }

  #walk(folder: string, depth: number): string[] {
    // Symbolic links can make a loop.
    if (depth > 12) return [];
    return (this.files.list(folder) ?? []).flatMap(({ name, kind }) =>
      kind === 'file' ? [name] : this.#walk(`${folder}/${name}`, depth + 1).map((file) => `${name}/${file}`),
    );
  }
}
