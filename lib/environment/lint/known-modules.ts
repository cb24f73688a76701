import { posix } from 'node:path';
import { REMOVED_STDLIB_FUNCTIONS } from '../../builtins/stdlib/removed.ts';
import { type Lookup, type Modules, unlessFaulty } from '../../lint/modules.ts';
import { BuiltinFunction } from '../../runtime/builtin-function.ts';
import type { ClassDefinition, FunctionDefinition, Template } from '../../syntax/ast.ts';
import type { DiagnosticCode } from '../../syntax/codes.ts';
import { EppError } from '../../syntax/diagnostic.ts';
import { canonicalName, withEpp } from '../../syntax/names.ts';
import { parseTemplate } from '../../syntax/parse.ts';
import { didYouMean, nearest } from '../../syntax/suggest.ts';
import type { PuppetType } from '../../types/type.ts';
import { classHint, templateHint } from '../loading/hints.ts';
import type { Loader } from '../loading/loader.ts';
import { isMisspelling } from './misspellings.ts';
import { siteVariables } from './site-variables.ts';
import { Visibility } from './visibility.ts';

const COMMON_TYPES =
  `Any Array Binary Boolean Callable Collection Data Default Deferred Enum Float Hash Integer Iterable
  NotUndef Numeric Optional Pattern Regexp Scalar ScalarData SemVer Sensitive String Struct Timespan Timestamp Tuple
  Type Undef Variant`.split(/\s+/);

/** What other languages call Puppet's types. */
const FOREIGN_TYPES = new Map(
  Object.entries({ bool: 'Boolean', int: 'Integer', str: 'String', number: 'Numeric', list: 'Array', dict: 'Hash' }),
);

/** Resource types whose modules come with Puppet's agent, and so are on no one's module path. */
const BUNDLED_TYPES = `augeas cron host mount scheduled_task selboolean selmodule ssh_authorized_key sshkey yumrepo zfs
  zone zpool`.split(/\s+/);

/** What the linter may know of an environment's code, from where one template stands. */
export class KnownModules implements Modules {
  readonly home: string | undefined;
  readonly #loader: Loader;
  readonly #environmentRoot: string | undefined;
  readonly #visibility: Visibility;
  readonly #lookups = new Map<string, Lookup<unknown>>();

  constructor(loader: Loader, path: string, environmentRoot?: string) {
    this.#environmentRoot = environmentRoot;
    this.#loader = loader;
    this.#visibility = new Visibility(loader.modulePath, posix.normalize(path));
    this.home = this.#visibility.home;
  }

  function(written: string): Lookup<BuiltinFunction | FunctionDefinition> {
    return this.#once<BuiltinFunction | FunctionDefinition>(`function ${written}`, () => {
      const { functions } = this.#loader;
      const name = canonicalName(written);
      const found = functions.get(name);
      if (found) return { found: found instanceof BuiltinFunction ? found : this.#loader.definitionOf(found) };
      const { message, hint } = functions.unknown(written);
      if (!REMOVED_STDLIB_FUNCTIONS.has(name))
        return this.#absent(name, message, hint, isMisspelling(name, functions.namesNear(name)));
      return { absent: { message, hint, certain: this.#visibility.isWhole('stdlib') } };
    });
  }

  rubyOf(name: string): string | undefined {
    const bytes = unlessFaulty(() => this.#loader.functions.rubyCodeOf(canonicalName(name)));
    return bytes && new TextDecoder().decode(bytes);
  }

  type(written: string): Lookup<PuppetType> {
    return this.#once<PuppetType>(`type ${written}`, () => {
      const name = canonicalName(written);
      try {
        return { found: this.#loader.type(written) };
      } catch (error) {
        if (!isAbout(error, 'unknown-type')) throw error;
        if (BUNDLED_TYPES.includes(name)) return {};
        const meant = FOREIGN_TYPES.get(name) ?? nearest(written, COMMON_TYPES);
        const aliases = this.#loader.modulePath.definedNames(name.split('::')[0], 'types');
        const slip = FOREIGN_TYPES.has(name) || isMisspelling(name, [...COMMON_TYPES, ...aliases]);
        return this.#absent(name, error.message, meant ? `Did you mean '${meant}'?` : error.hint, slip);
      }
    });
  }

  template(name: string): Lookup<Template> {
    return this.#once<Template>(`template ${name}`, () => {
      const { found, absent } = this.templateText(withEpp(name));
      return found === undefined ? { absent } : { found: parseTemplate(this.#loader.templateSource(name)) };
    });
  }

  templateText(name: string): Lookup<string> {
    return this.#once<string>(`text ${name}`, () => {
      if (name.startsWith('/')) return {};
      const { modulePath } = this.#loader;
      const path = modulePath.resolve('templates', name);
      const bytes = path === undefined ? undefined : modulePath.read(path);
      if (bytes) return { found: new TextDecoder().decode(bytes) };
      const [module, ...rest] = name.split('/');
      const visibility = this.#visibility;
      const certain = rest.length === 0 || visibility.has(module, 'templates') || visibility.isWhole(module);
      if (!certain && !visibility.isMisspelt(module)) return {};
      return { absent: { message: `There is no template '${name}'`, hint: templateHint(name, modulePath), certain } };
    });
  }

  isSiteVariable(name: string): boolean {
    const root = this.#environmentRoot;
    return root !== undefined && siteVariables(this.#loader.modulePath, root).has(name);
  }

  class(written: string): Lookup<ClassDefinition> {
    return this.#once<ClassDefinition>(`class ${written}`, () => {
      const { manifests, modulePath } = this.#loader;
      const name = canonicalName(written);
      const [module] = name.split('::');
      const node = manifests.definition(name)?.node;
      if (node?.kind === 'class') return { found: node };
      const certain = this.#visibility.has(module, 'manifests');
      if (!certain && !this.#visibility.isMisspelt(module)) return {};
      const hint = node
        ? `${name} is a defined type, whose variables can't be read from outside. Pass the value to the template.`
        : classHint(name, modulePath);
      return { absent: { message: `There is no class ${name}`, hint, certain } };
    });
  }

  /** For a function or type that isn't there. A likely slip is worth a warning even where code is out of sight. */
  #absent(name: string, message: string, hint: string | undefined, slip: boolean): Lookup<never> {
    const visibility = this.#visibility;
    const module = name.includes('::') ? name.split('::')[0] : undefined;
    if (module === undefined) {
      const sight = visibility.ofGlobalNames();
      const likely = sight !== 'partial' || slip;
      return likely ? { absent: { message, hint, certain: sight === 'whole' } } : {};
    }
    if (visibility.isWhole(module)) return { absent: { message, hint, certain: true } };
    if (!slip && !visibility.isMisspelt(module)) return {};
    return {
      absent: { message, hint: hint ?? didYouMean(module, this.#loader.modulePath.modules.keys()), certain: false },
    };
  }

  #once<Found>(key: string, find: () => Lookup<Found>): Lookup<Found> {
    const lookup = (this.#lookups.get(key) as Lookup<Found> | undefined) ?? unlessFaulty(find) ?? {};
    this.#lookups.set(key, lookup);
    return lookup;
  }
}

/** An error with a place is about a file that was found. */
function isAbout(error: unknown, code: DiagnosticCode): error is EppError {
  return error instanceof EppError && error.code === code && !error.place;
}
