import { basename, delimiter, dirname, join, relative, resolve } from 'node:path';
import { Engine } from '../../engine/engine.ts';
import { environmentLayout } from '../../engine/layout.ts';
import { ModulePath } from '../../engine/module-path.ts';
import { DiskFiles } from '../../stores/local/disk-files.ts';
import type { Locations } from '../../stores/local/environments.ts';
import type { Diagnostic } from '../../syntax/diagnostic.ts';
import type { Arguments } from '../command.ts';
import { log } from '../report.ts';
import { locationsOf, type Site, siteOf } from '../site-flags.ts';
import { environmentAround, installedName, isModule, moduleAround, modulesIn } from './folders.ts';
import { MOUNT, MountedModules } from './mounted-modules.ts';

const MODULE_PATH_FLAGS = ['modulepath', 'environment', 'environmentpath', 'codedir'];

/** The code that a template can see. */
interface Surroundings {
  readonly engine: Engine;
  readonly files: MountedModules;
  readonly modulePath: ModulePath;
  /** The path by which the engine knows a file of the disk. */
  mounted(path: string): string;
}

/** Lints each file among the modules that lie around it, or those that flags name. Paths are absolute. */
export class Workspace {
  readonly disk = new DiskFiles();
  readonly #site: Site;
  readonly #isFlagged: boolean;
  readonly #surroundings = new Map<string, Surroundings>();
  readonly #neighbours = new Map<string, [name: string, folder: string][]>();

  constructor(args: Arguments) {
    this.#site = siteOf(args);
    this.#isFlagged = MODULE_PATH_FLAGS.some((flag) => args.text(flag) !== undefined);
  }

  /** The file that `module/file.epp` stands for, seen from the current folder. */
  resolve(name: string): string | undefined {
    const here = resolve('.');
    const module = isModule(this.disk, here) ? here : moduleAround(this.disk, here);
    const { files, modulePath } = this.#open(here, this.#isFlagged ? undefined : module, true);
    const path = modulePath.resolve('templates', name);
    return path !== undefined && files.read(path) ? files.onDisk(path) : undefined;
  }

  lint(path: string, disabled: readonly string[]): Diagnostic[] {
    const module = moduleAround(this.disk, dirname(path));
    const folder = module ?? dirname(path);
    const surroundings = this.#surroundings.get(folder) ?? this.#open(folder, module, false);
    this.#surroundings.set(folder, surroundings);
    const { engine, files, mounted } = surroundings;
    return engine.lint({ template: mounted(path) }, { disabled }).diagnostics.map((found) => ({
      ...found,
      message: files.onDisk(found.message),
      file: found.file && files.onDisk(found.file),
      ...(found.hint && { hint: files.onDisk(found.hint) }),
    }));
  }

  /** A template's own module comes first whatever the flags say, so that it is never checked against another copy. */
  #open(folder: string, module: string | undefined, mayHoldModules: boolean): Surroundings {
    const locations = this.#locationsAround(folder, mayHoldModules);
    const isInstalled = module !== undefined && locations.modulepath.includes(dirname(module));
    const mounts = new Map(this.#isFlagged || isInstalled ? [] : this.#guessed(module, mayHoldModules ? [folder] : []));
    const name =
      module && (isInstalled && /^\w+$/.test(basename(module)) ? basename(module) : installedName(this.disk, module));
    const isMounted = module !== undefined && name !== undefined && /^\w+$/.test(name);
    if (isMounted) mounts.set(name, module);

    const files = new MountedModules(this.disk, mounts);
    const modulepath = [MOUNT, ...locations.modulepath];
    log('info', `Modules for ${folder}: ${[...mounts.values(), ...locations.modulepath].join(delimiter)}`);
    return {
      files,
      modulePath: new ModulePath(files, modulepath, false),
      engine: new Engine({ ...locations, modulepath, files, strictness: this.#site.strictness, unconfined: true }),
      mounted: (path) => (isMounted ? join(MOUNT, name, relative(module, path)) : path),
    };
  }

  #locationsAround(folder: string, mayHoldModules: boolean): Locations {
    const site = locationsOf(this.#site);
    if (this.#isFlagged) return site;
    const root = environmentAround(this.disk, folder) ?? (mayHoldModules ? folder : undefined);
    // What happens to be installed on this machine has no say in a checkout's findings, but a name may be found there.
    const installed = mayHoldModules ? site.modulepath : [];
    const { overlay = [], basemodulepath, settings } = this.#site;
    if (root === undefined) return { ...site, modulepath: basemodulepath ?? [], environmentRoot: undefined, overlay };
    const layout = environmentLayout(this.disk, root, { basemodulepath, settings });
    return {
      ...site,
      ...layout,
      modulepath: [...layout.modulepath, ...installed],
      overlay: [...overlay, ...layout.overlay],
    };
  }

  /** A checkout's neighbours, and the dependencies that its tests have fetched. Later ones win. */
  #guessed(module: string | undefined, others: readonly string[]): [name: string, folder: string][] {
    const folders = module === undefined ? others : [dirname(module), join(module, 'spec/fixtures/modules')];
    return folders.flatMap((folder) => {
      const found =
        this.#neighbours.get(folder) ??
        modulesIn(this.disk, folder).map((each): [string, string] => [installedName(this.disk, each), each]);
      this.#neighbours.set(folder, found);
      return found;
    });
  }
}
