import { posix } from 'node:path';
import type { Value } from '../values/value.ts';
import type { Recordings } from './machine/recordings.ts';
import type { Entry } from './machine/wasi.ts';
import type { PreparedCode } from './prepared-code.ts';

/** Code can ask for any number that don't exist. */
const MOST_FEATURES = 4096;

interface Readable {
  read(path: string): Uint8Array | undefined;
  list(path: string): Exclude<Entry, Uint8Array> | undefined;
}

/** What the sandbox needs to know of an environment. */
export interface RubyEnvironment {
  /** `own` is for what no later request depends on. */
  readonly files: Readable & { readonly own?: Readable; keeping?<Result>(work: () => Result): Result };
  readonly prepared: PreparedCode;
  /** With these, a request may throw a `PlaybackInterruption`. */
  readonly recordings?: Recordings;
  /** Ruby may read what is in these folders, and nothing else. */
  readonly roots: readonly string[];
  /** Each module's folder, by name. */
  readonly modules: ReadonlyMap<string, string>;
  /** The environment's own folder, whose `lib` is searched too. */
  readonly root: string | undefined;
  /** One of Puppet's own resource types or an agent's, in the form that `Puppet::Type.type` reads. */
  builtInType(name: string): Value;
  /** Where to put a function that would take the place of this one, as a sentence. */
  howToReplace(functionName: string): string;
}

/** In the sandbox every path is absolute, though a store's may not be. */
export function pathInSandbox(path: string): string {
  return posix.resolve('/', path);
}

/** An environment's files, as Ruby sees them. */
export class RubyFiles {
  readonly #environment: RubyEnvironment;
  /** Most are of the standard library, and finding that no module has one lists every module. */
  readonly #features = new Map<string, string | undefined>();

  constructor(environment: RubyEnvironment) {
    this.#environment = environment;
  }

  /** The store's path for one of the sandbox. Undefined when it is outside the environment. */
  pathOutside(path: string, roots: readonly string[] = this.#environment.roots): string | undefined {
    for (const root of roots) {
      const inside = pathInSandbox(root);
      // A checkout's .git may hold the credentials that fetched it.
      if (path.includes('/.git/', inside.length)) continue;
      if (path === inside || path.startsWith(`${inside}/`)) return root + path.slice(inside.length);
    }
    return undefined;
  }

  /** Resolving a path looks at each folder on the way to it. */
  leadsToEnvironment(path: string): boolean {
    return path === '/' || this.#environment.roots.some((root) => pathInSandbox(root).startsWith(`${path}/`));
  }

  entryAt(path: string): Entry | undefined {
    const files = this.#environment.files.own ?? this.#environment.files;
    return files.read(path) ?? files.list(path);
  }

  /** The file that `require` means by this name, if a module has it. */
  feature(name: string): string | undefined {
    if (this.#features.has(name) || !/^[\w-]+(\/[\w-][\w.-]*)*(\.rb)?$/.test(name)) return this.#features.get(name);
    const { modules, root, files } = this.#environment;
    const segments = ['lib', ...name.replace(/(\.rb)?$/, '.rb').split('/')];
    const has = (folder: string): boolean =>
      segments.every((segment, depth) =>
        files.list([folder, ...segments.slice(0, depth)].join('/'))?.some((entry) => entry.name === segment),
      );
    const owner = [...(root === undefined ? [] : [root]), ...modules.values()].find(has);
    const path = owner === undefined ? undefined : pathInSandbox([owner, ...segments].join('/'));
    if (this.#features.size >= MOST_FEATURES) this.#features.clear();
    this.#features.set(name, path);
    return path;
  }
}
