import { posix } from 'node:path';
import { behavesAsBuiltIn } from '../../builtins/stdlib/known-files.ts';
import { REMOVED_STDLIB_FUNCTIONS } from '../../builtins/stdlib/removed.ts';
import { type PuppetDb, QUERY_FUNCTION, queryFunction } from '../../catalog/puppetdb.ts';
import { PreparedCode } from '../../ruby/prepared-code.ts';
import type { RubyEnvironment } from '../../ruby/ruby-files.ts';
import { RubyFunction } from '../../ruby/ruby-function.ts';
import type { Callable } from '../../runtime/code.ts';
import type { FunctionDeclaration } from '../../runtime/declaration.ts';
import { EppError } from '../../syntax/diagnostic.ts';
import { canonicalName } from '../../syntax/names.ts';
import { didYouMean } from '../../syntax/suggest.ts';
import type { Commons } from '../commons.ts';
import { DATA_FUNCTIONS } from '../hiera/data-functions.ts';
import type { ModulePath } from '../module-path.ts';
import { CORE, FunctionTable, STDLIB } from './function-table.ts';
import { builtInTypeData } from './ruby-types.ts';

export interface FunctionOptions {
  /** The environment's folder, which may have `functions` of its own. */
  readonly environmentRoot?: string;
  /** Folders of Puppet-language functions that replace others. The first that has a function wins. */
  readonly overlay?: readonly string[];
  /** Registered through the library. These win over all others. */
  readonly functions?: readonly FunctionDeclaration[];
  /** Answers `puppetdb_query`, and has the resources that other nodes export. */
  readonly puppetdb?: PuppetDb;
  readonly commons?: Commons;
}

/** Compiles functions that are written in the Puppet language. Each gives undefined when there is no such one. */
interface Load {
  inFile(name: string, path: string): Callable | undefined;
  inMainManifest(name: string): Callable | undefined;
}

/** `owner` is the folder of the module, or the environment, that has it. */
interface RubyFile {
  readonly owner: string;
  readonly path: string;
}

/** Only such a name is turned into a path. */
export const FUNCTION_NAME = /^\w+(::\w+)*$/;

/** What a function's name means in one environment. */
export class Functions {
  readonly #modulePath: ModulePath;
  readonly #options: FunctionOptions;
  readonly #load: Load;
  readonly #registered: FunctionTable;
  readonly #ofPuppetDb: FunctionTable | undefined;
  readonly #found = new Map<string, Callable>();
  #ruby: RubyEnvironment | undefined;
  #globalRubyFiles: Map<string, RubyFile> | undefined;

  constructor(modulePath: ModulePath, options: FunctionOptions, load: Load) {
    this.#modulePath = modulePath;
    this.#options = options;
    this.#load = load;
    this.#registered = new FunctionTable(options.functions ?? []);
    this.#ofPuppetDb = options.puppetdb && new FunctionTable([queryFunction(options.puppetdb)]);
  }

  get(written: string): Callable | undefined {
    const name = canonicalName(written);
    const known = this.#found.get(name);
    if (known || !FUNCTION_NAME.test(name)) return known;
    const found =
      this.#registered.get(name) ??
      this.#fromOverlay(name) ??
      this.#load.inMainManifest(name) ??
      CORE.get(name) ??
      this.#ofPuppetDb?.get(name) ??
      DATA_FUNCTIONS.get(name) ??
      this.#fromRuby(name) ??
      this.#fromModule(name) ??
      STDLIB.get(name) ??
      this.#fromEnvironment(name);
    if (found) this.#found.set(name, found);
    return found;
  }

  /** The error for a name that `get` doesn't know, with the likeliest remedy. */
  unknown(written: string): EppError {
    const name = canonicalName(written);
    if (name === QUERY_FUNCTION) {
      const hint = `Give 'epp diff', 'epp files' or 'epp compile' --puppetdb URL, or replace the function. ${this.#howToReplace(name)}`;
      return new EppError('no-puppetdb', `${name}() has no PuppetDB to ask`, { hint });
    }
    const hint = REMOVED_STDLIB_FUNCTIONS.get(name) ?? didYouMean(name, this.namesNear(name));
    return new EppError('unknown-function', `There is no function ${written}()`, { hint });
  }

  /** Undefined unless the name means a function that runs as Ruby. */
  rubyCodeOf(name: string): Uint8Array | undefined {
    const file = this.get(name) instanceof RubyFunction ? this.#rubyFile(name) : undefined;
    return file && this.#modulePath.files.read(file.path);
  }

  /** What the sandbox may know of this environment. */
  get ruby(): RubyEnvironment {
    const { files, folders, modules, granted } = this.#modulePath;
    const { environmentRoot: root } = this.#options;
    const roots = [...(root === undefined ? [] : [root]), ...folders, ...granted];
    this.#ruby ??= {
      files,
      prepared: this.#options.commons?.ruby ?? new PreparedCode(),
      recordings: this.#options.commons?.recordings,
      modules,
      root,
      roots,
      builtInType: builtInTypeData,
      howToReplace: (name) => this.#howToReplace(name),
    };
    return this.#ruby;
  }

  #fromOverlay(name: string): Callable | undefined {
    for (const folder of this.#options.overlay ?? []) {
      const path = `${folder}/${overlayFile(name)}`;
      // Every built-in's name passes here. One listing answers for them all, where each read could be a request.
      const found = this.#isListed(path) && this.#load.inFile(name, path);
      if (found) return found;
    }
    return undefined;
  }

  #fromModule(name: string): Callable | undefined {
    const path = this.#modulePath.definitionPath('functions', name);
    return path === undefined ? undefined : this.#load.inFile(name, path);
  }

  #fromEnvironment(name: string): Callable | undefined {
    const { environmentRoot } = this.#options;
    if (environmentRoot === undefined || (name.includes('::') && !name.startsWith('environment::'))) return undefined;
    return this.#load.inFile(name, `${environmentRoot}/functions/${name.replaceAll('::', '/')}.pp`);
  }

  /** The environment's own stdlib wins, unless ours is known to do the same, which spares starting Ruby. */
  #fromRuby(name: string): Callable | undefined {
    const { files } = this.#modulePath;
    const found = this.#rubyFile(name);
    if (!found) return undefined;
    const bytes = STDLIB.get(name) && this.#rubyCode(found.path);
    if (bytes === 'withheld') return undefined;
    if (bytes && behavesAsBuiltIn(name, bytes, (path) => files.read(`${found.owner}/${path}`))) return undefined;
    return new RubyFunction(name, found.path, this.ruby);
  }

  /** An older snapshot has only the names of Ruby files. The run that took it began with our stdlib, and so goes on. */
  #rubyCode(path: string): Uint8Array | 'withheld' | undefined {
    try {
      return this.#modulePath.files.read(path);
    } catch (error) {
      if (error instanceof EppError && error.code === 'unsupported') return 'withheld';
      throw error;
    }
  }

  #rubyFile(name: string): RubyFile | undefined {
    const [first, ...rest] = name.split('::');
    if (rest.length === 0) return this.#globalRuby().get(`${name}.rb`);
    const owner = first === 'environment' ? this.#options.environmentRoot : this.#modulePath.folderOf(first);
    const path = `${owner}/lib/puppet/functions/${first}/${rest.join('/')}.rb`;
    return owner !== undefined && this.#isListed(path) ? { owner, path } : undefined;
  }

  /** A name with no namespace may be in any module, under either of Puppet's two function APIs. */
  #globalRuby(): ReadonlyMap<string, RubyFile> {
    if (this.#globalRubyFiles) return this.#globalRubyFiles;
    const { files, modules } = this.#modulePath;
    const { environmentRoot } = this.#options;
    const found = new Map<string, RubyFile>();
    const all = [...(environmentRoot === undefined ? [] : [environmentRoot]), ...modules.values()];
    const owners = all.filter((owner) => files.list(`${owner}/lib/puppet`));
    for (const owner of owners) {
      for (const folder of [`${owner}/lib/puppet/functions`, `${owner}/lib/puppet/parser/functions`]) {
        for (const { name, kind } of files.list(folder) ?? []) {
          if (kind === 'file' && !found.has(name)) found.set(name, { owner, path: `${folder}/${name}` });
        }
      }
    }
    this.#globalRubyFiles = found;
    return found;
  }

  #isListed(path: string): boolean {
    const entries = this.#modulePath.files.list(posix.dirname(path)) ?? [];
    return entries.some(({ name, kind }) => kind === 'file' && name === posix.basename(path));
  }

  #howToReplace(name: string): string {
    const { overlay, environmentRoot } = this.#options;
    const folder = overlay?.[0] ?? (environmentRoot === undefined ? undefined : `${environmentRoot}/overlay`);
    const place =
      folder === undefined ? `DIR/${overlayFile(name)} and pass --overlay DIR` : `${folder}/${overlayFile(name)}`;
    return `Write it in the Puppet language in ${place}, or give it to the library's 'functions' option.`;
  }

  namesNear(name: string): string[] {
    const siblings = name.includes('::') ? this.#modulePath.definedNames(name.split('::')[0], 'functions') : [];
    return [...this.#registered.names(), ...STDLIB.names(), ...CORE.names(), ...siblings];
  }
}

/** An overlay mirrors modules, and keeps names with no namespace in a `functions` folder of its own. */
function overlayFile(name: string): string {
  const [first, ...rest] = name.split('::');
  return rest.length === 0 ? `functions/${first}.pp` : `${first}/functions/${rest.join('/')}.pp`;
}
