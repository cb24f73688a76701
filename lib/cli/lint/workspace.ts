import { basename, delimiter, dirname, join, relative, resolve } from 'node:path';
import { Engine } from '../../engine/engine.ts';
import { lintCallsWith, lintWith } from '../../engine/lint.ts';
import type { Answer } from '../../engine/request.ts';
import { environmentLayout } from '../../environment/layout.ts';
import { MODULE_NAME, ModulePath } from '../../environment/module-path.ts';
import type { CallOptions } from '../../lint/callers/lint-calls.ts';
import { unlessFaulty } from '../../lint/modules.ts';
import { DiskFiles } from '../../stores/local/disk-files.ts';
import type { Locations } from '../../stores/local/environments.ts';
import type { Diagnostic } from '../../syntax/diagnostic.ts';
import type { Arguments } from '../flags/command.ts';
import { locationsOf, namesCode, type Site, siteOf } from '../flags/site-flags.ts';
import { environmentAround, installedName, isModule, moduleAround, modulesIn } from '../input/surroundings.ts';
import { log } from '../output/diagnostics.ts';
import { ownerOf } from './code-files.ts';
import { MOUNT, MountedModules } from './mounted-modules.ts';

type Mount = readonly [name: string, folder: string];

/** Modules that come before the module path: those in the folder `neighbours`, and then `own`, which win. */
interface Mounts {
  readonly neighbours?: string;
  readonly own: readonly Mount[];
}

const NO_MOUNTS: Mounts = { own: [] };

/** The folders on the disk of the code that can be seen from a file. */
export interface Neighbourhood {
  readonly modules: ReadonlyMap<string, string>;
  readonly environmentRoot: string | undefined;
}

/** `module` and `folder` are those of the module that a file is in. */
interface Place {
  readonly around: Neighbourhood;
  readonly module?: string;
  readonly folder?: string;
}

interface Linter {
  readonly surroundings: Surroundings;
  around?: Neighbourhood;
  readonly engine: Engine;
  readonly files: MountedModules;
}

/** The code that can be seen from a folder. */
interface Surroundings extends Locations {
  readonly files: MountedModules;
}

/** Lints each file among the modules that lie around it, or those that flags name. Paths are absolute. */
export class Workspace {
  readonly disk = new DiskFiles();
  readonly #site: Site;
  readonly #isFlagged: boolean;
  readonly #modulePaths = new Set<string>();
  readonly #byFolder = new Map<string, Linter>();
  readonly #bySurroundings = new Map<string, Linter>();
  readonly #locations = new Map<string | undefined, Locations>();
  readonly #mounts = new Map<string, ReadonlyMap<string, string>>();

  constructor(args: Arguments) {
    this.#site = siteOf(args);
    this.#isFlagged = namesCode(args);
  }

  /** The file that `module/file.epp` stands for: around the current folder, or else where the other commands look. */
  resolve(name: string): string | undefined {
    const here = resolve('.');
    const module = isModule(this.disk, here) ? here : moduleAround(this.disk, here);
    const locations = this.#locationsFor(here, here);
    const mounts =
      module === undefined || this.#isFlagged ? { neighbours: here, own: [] } : this.#mountsFor(module, locations);
    const { files, modulepath } = this.#around(locations, mounts);
    const folders = [...modulepath, ...locationsOf(this.#site).modulepath];
    const path = new ModulePath(files, folders, false).resolve('templates', name);
    return path !== undefined && files.read(path) ? files.onDisk(path) : undefined;
  }

  lint(path: string, disabled: readonly string[]): Diagnostic[] {
    return this.#findingsIn(path, (engine, template) => lintWith(engine, { template }, { disabled, repairs: true }));
  }

  lintCalls(path: string, text: string, options: CallOptions): Diagnostic[] {
    return this.#findingsIn(path, (engine, mounted) => lintCallsWith(engine, mounted, text, options));
  }

  placeOf(path: string): Place {
    const { linter, folder } = this.#linterOf(path);
    const { files, modulepath, environmentRoot } = linter.surroundings;
    if (!linter.around) {
      const modules = unlessFaulty(() => new ModulePath(files, modulepath, false).modules) ?? [];
      linter.around = {
        modules: new Map([...modules].map(([name, each]) => [name, files.onDisk(each)])),
        environmentRoot,
      };
    }
    const module = folder && (files.nameOf(folder) ?? basename(folder));
    return { around: linter.around, module, folder };
  }

  /** Whether the folder is on the module path of any file so far. */
  isModulePath(folder: string): boolean {
    return this.#modulePaths.has(folder);
  }

  #linterOf(path: string): { linter: Linter; folder: string | undefined } {
    const { module, holder } = ownerOf(this.disk, path);
    return { linter: this.#engineFor(module ?? dirname(path), module, holder), folder: module };
  }

  #findingsIn(path: string, lint: (engine: Engine, mounted: string) => Answer): Diagnostic[] {
    const { linter, folder } = this.#linterOf(path);
    const { engine, files } = linter;
    const name = folder && files.nameOf(folder);
    return lint(engine, name ? join(MOUNT, name, relative(folder, path)) : path).diagnostics.map((found) => ({
      ...found,
      message: files.onDisk(found.message),
      file: found.file && files.onDisk(found.file),
      ...(found.hint && { hint: files.onDisk(found.hint) }),
    }));
  }

  /** Modules with the same surroundings share an engine, or each would take time in proportion to all the others. */
  #engineFor(folder: string, module: string | undefined, holder?: string): Linter {
    const known = this.#byFolder.get(folder);
    if (known) return known;
    const locations = this.#locationsFor(folder, holder);
    const { neighbours, own } = module === undefined ? NO_MOUNTS : this.#mountsFor(module, locations);
    const key = JSON.stringify([locations, neighbours, own]);
    const linter =
      this.#bySurroundings.get(key) ?? this.#newLinter(folder, this.#around(locations, { neighbours, own }));
    this.#bySurroundings.set(key, linter);
    this.#byFolder.set(folder, linter);
    return linter;
  }

  #newLinter(folder: string, surroundings: Surroundings): Linter {
    const { files, modulepath } = surroundings;
    const places = modulepath.flatMap((each) => (each === MOUNT ? files.folders : each));
    log('info', `Modules for ${folder}: ${places.join(delimiter)}`);
    for (const each of modulepath) this.#modulePaths.add(each);
    const { strictness, limits } = this.#site;
    return { engine: new Engine({ ...surroundings, strictness, limits, unconfined: true }), files, surroundings };
  }

  #around(locations: Locations, { neighbours, own }: Mounts): Surroundings {
    const files = new MountedModules(this.disk, new Map([...this.#mountsIn(neighbours), ...own]));
    return { ...locations, files, modulepath: [MOUNT, ...locations.modulepath] };
  }

  /** `holder` may turn out to be an environment. */
  #locationsFor(folder: string, holder?: string): Locations {
    const root = this.#isFlagged ? undefined : (environmentAround(this.disk, folder) ?? holder);
    const locations = this.#locations.get(root) ?? (this.#isFlagged ? locationsOf(this.#site) : this.#guessed(root));
    this.#locations.set(root, locations);
    return locations;
  }

  #guessed(root: string | undefined): Locations {
    const { environment, overlay = [], basemodulepath = [], settings } = this.#site;
    if (root === undefined) return { environment, modulepath: basemodulepath, overlay };
    const layout = environmentLayout(this.disk, root, { basemodulepath, settings });
    return { environment, ...layout, overlay: [...overlay, ...layout.overlay] };
  }

  /**
   * `module` comes first whatever the flags say, so that a template is never checked against another copy of it. A
   * checkout has its neighbours, and the dependencies that its tests have fetched.
   */
  #mountsFor(module: string, { modulepath }: Locations): Mounts {
    const [parent, name] = [dirname(module), basename(module)];
    if (modulepath.includes(parent) && /^\w+$/.test(name)) {
      const winner = modulepath.find((each) => each === parent || this.disk.list(join(each, name)));
      return { own: winner === parent && MODULE_NAME.test(name) ? [] : [[name, module]] };
    }
    const fixtures = [...this.#mountsIn(join(module, 'spec/fixtures/modules'))];
    const own: Mount = [installedName(this.disk, module), module];
    const isAmongThem = fixtures.length === 0 && this.#mountsIn(parent).get(own[0]) === module;
    return { neighbours: parent, own: isAmongThem ? [] : [...fixtures, own] };
  }

  #mountsIn(folder: string | undefined): ReadonlyMap<string, string> {
    if (folder === undefined || this.#isFlagged) return new Map();
    const mounts =
      this.#mounts.get(folder) ??
      new Map(modulesIn(this.disk, folder).map((each): Mount => [installedName(this.disk, each), each]));
    this.#mounts.set(folder, mounts);
    return mounts;
  }
}
