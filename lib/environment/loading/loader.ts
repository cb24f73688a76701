import { LRUCache } from 'lru-cache';
import { Catalog } from '../../catalog/catalog.ts';
import { LenientCatalog } from '../../catalog/lenient/lenient-catalog.ts';
import type { MainManifest } from '../../catalog/model.ts';
import { RubyTemplate } from '../../ruby/erb.ts';
import type { Callable } from '../../runtime/code.ts';
import type { ModuleFiles } from '../../runtime/declaration.ts';
import { DefinedFunction } from '../../runtime/defined-function.ts';
import { attempt } from '../../runtime/errors.ts';
import { evaluateType } from '../../runtime/literal-types.ts';
import { Render, type Strictness } from '../../runtime/render.ts';
import { compileTopLevel, RunnableTemplate } from '../../runtime/template.ts';
import { TopScope } from '../../runtime/top-scope.ts';
import type { FunctionDefinition, Node, Program } from '../../syntax/ast.ts';
import { decodeSource } from '../../syntax/decode.ts';
import { EppError, fail } from '../../syntax/diagnostic.ts';
import { canonicalName, withEpp } from '../../syntax/names.ts';
import { Source } from '../../syntax/source.ts';
import { AliasType, builtinType, ResourceType } from '../../types/index.ts';
import { PuppetType } from '../../types/type.ts';
import { EMPTY_HASH } from '../../values/hash.ts';
import type { Value } from '../../values/value.ts';
import { parsedIn } from '../commons.ts';
import type { Files } from '../files.ts';
import { Hiera, type HieraLocations } from '../hiera/hiera.ts';
import type { ModulePath } from '../module-path.ts';
import { type FunctionOptions, Functions } from './functions.ts';
import { templateHint, typeHint } from './hints.ts';
import { LoadedDefinitions } from './loaded-definitions.ts';
import { type Defined, mainManifestPaths, ParsedMainManifest } from './main-manifest.ts';
import { type ManifestLoader, Manifests } from './manifests.ts';
import { validProgram, validTemplate } from './parsing.ts';
import { RubyTypes } from './ruby-types.ts';

/** Puppet source that gives a Hash or undef, and may set variables. */
export interface ValuesSource {
  readonly name: string;
  readonly text: string;
}

/** Keyed by text or by a name that a request chose, so bounded. Sizes are in characters of source. */
function boundedCache<Item extends object>(maxSize: number): LRUCache<string, Item> {
  return new LRUCache<string, Item>({ maxSize });
}

export const INLINE_NAME = 'inline template';

/** What an entry costs besides its source. */
const ENTRY_SIZE = 1000;

type LoaderOptions = HieraLocations & FunctionOptions;

/**
 * Loads and compiles the code of one environment, for as long as its files stay the same. A main manifest may define
 * any name, so each has a loader of its own, which shares parsed files and data with the one for renders.
 */
export class Loader implements ManifestLoader {
  readonly modulePath: ModulePath;
  readonly data: Hiera;
  readonly manifests: Manifests;
  readonly functions: Functions;
  readonly #strictness: Strictness;
  readonly #definitions = new Map<Callable, FunctionDefinition>();
  readonly #types = new Map<string, PuppetType>();
  readonly #templates = boundedCache<RunnableTemplate>(8_000_000);
  readonly #erb = boundedCache<RubyTemplate>(8_000_000);
  readonly #inline = boundedCache<RunnableTemplate>(500_000);
  readonly #values = boundedCache<(render: Render) => Value>(500_000);

  readonly #options: LoaderOptions;
  readonly #programs: Map<string, Program>;
  readonly #main: ParsedMainManifest | undefined;
  readonly #rubyTypes: RubyTypes;
  #compiledMain: MainManifest | undefined;
  #ofEnvironment: Loader | undefined;
  readonly #ofManifests = new LRUCache<string, Loader>({ max: 4 });

  constructor(
    modulePath: ModulePath,
    strictness: Strictness,
    options: LoaderOptions,
    compiling?: { base: Loader; main: ParsedMainManifest },
  ) {
    this.modulePath = modulePath;
    this.#strictness = strictness;
    this.#options = options;
    this.#main = compiling?.main;
    this.#programs = compiling ? compiling.base.#programs : new Map();
    this.data = compiling?.base.data ?? new Hiera(modulePath, options);
    this.manifests = new Manifests(this, compiling?.main.programs);
    this.functions = new Functions(modulePath, options, {
      inFile: (name, path) => this.#compileFunction(this.#definition('function', name, path)),
      inMainManifest: (name) => this.#compileFunction(this.#main?.functions.get(name)),
    });
    const blankRender = (): Render => new Render(this, new TopScope(EMPTY_HASH, '', () => EMPTY_HASH), strictness, []);
    this.#rubyTypes = compiling ? compiling.base.#rubyTypes : new RubyTypes(() => this.functions.ruby, blankRender);
  }

  /** The loader for compiles with this source as the main manifest, or else with the environment's. */
  forCompiling(manifest: string | undefined, name = 'manifest'): Loader {
    const made = (programs: Program[]): Loader =>
      new Loader(this.modulePath, this.#strictness, this.#options, {
        base: this,
        main: new ParsedMainManifest(programs),
      });
    if (manifest === undefined) {
      const { files, confined } = this.modulePath;
      this.#ofEnvironment ??= made(
        mainManifestPaths(files, this.#options.environmentRoot, confined).flatMap((path) => this.program(path) ?? []),
      );
      return this.#ofEnvironment;
    }
    const key = `${name}\0${manifest}`;
    const loader = this.#ofManifests.get(key) ?? made([validProgram(new Source(name, manifest), this.#strictness)]);
    this.#ofManifests.set(key, loader);
    return loader;
  }

  get mainManifest(): MainManifest {
    this.#compiledMain ??= this.#main?.compile(this) ?? { files: [], nodes: [] };
    return this.#compiledMain;
  }

  get files(): ModuleFiles {
    return this.modulePath;
  }

  function(written: string): Callable | undefined {
    return this.functions.get(written);
  }

  /** The tree of a function that is written in the Puppet language. */
  definitionOf(callable: Callable): FunctionDefinition | undefined {
    return this.#definitions.get(callable);
  }

  unknownFunction(written: string): EppError {
    return this.functions.unknown(written);
  }

  catalogFor(render: Render): Catalog {
    const definitions = new LoadedDefinitions(this.manifests, this.#rubyTypes, render);
    return this.#main
      ? new Catalog(render, definitions, this.#options.puppetdb)
      : new LenientCatalog(render, definitions);
  }

  functionTree(name: string): FunctionDefinition | undefined {
    const callable = this.function(name);
    return callable && this.definitionOf(callable);
  }

  type(written: string): PuppetType {
    const name = canonicalName(written);
    const known = builtinType(name) ?? this.#types.get(name);
    if (known) return known;
    const found =
      this.#main?.aliases.get(name) ??
      this.#definition('type-alias', name, this.modulePath.definitionPath('types', name));
    if (!found && this.manifests.isResourceType(name)) return new ResourceType(name);
    if (!found) this.manifests.refuseRubyDataType(written);
    const { node, source } =
      found ?? fail('unknown-type', `There is no type ${written}`, typeHint(written, this.modulePath));
    const alias = new AliasType(node.name, () => {
      const type = evaluateType(node.type, source, (each) => this.type(each));
      if (type instanceof PuppetType) return type;
      throw new EppError('not-a-type', `${node.name} is not an alias of one type`, {
        place: { source, offset: node.type.at },
      });
    });
    this.#types.set(name, alias);
    return alias;
  }

  template(name: string): RunnableTemplate {
    const cached = this.#templates.get(name);
    if (!cached) return this.#compile(this.#templates, name, this.templateSource(name));
    this.#reuseTemplate(name);
    return cached;
  }

  /** `.epp` may be left off the name. */
  templateSource(name: string): Source {
    for (const path of this.#templatePaths(name)) {
      const bytes = this.modulePath.read(path);
      if (bytes) return decodeSource(path, bytes);
    }
    return fail('unknown-template', `There is no template '${name}'`, templateHint(withEpp(name), this.modulePath));
  }

  #templatePaths(name: string): string[] {
    const references = name.startsWith('/') ? [...new Set([name, withEpp(name)])] : [withEpp(name)];
    return references.flatMap((reference) => this.modulePath.resolve('templates', reference) ?? []);
  }

  #reuseTemplate(name: string): void {
    const { own } = this.modulePath.files;
    if (own) for (const path of this.#templatePaths(name)) own.reuse?.(path);
  }

  inline(text: string, name = INLINE_NAME): RunnableTemplate {
    const key = `${name}\0${text}`;
    return this.#inline.get(key) ?? this.#compile(this.#inline, key, new Source(name, text));
  }

  erb(name: string): RubyTemplate {
    const known = this.#erb.get(name);
    if (known?.source) this.modulePath.files.own?.reuse?.(known.source.name);
    if (known) return known;
    const path = this.modulePath.resolve('templates', name);
    const bytes = path === undefined ? undefined : this.modulePath.read(path);
    if (path === undefined || !bytes) {
      return fail('unknown-template', `There is no template '${name}'`, templateHint(name, this.modulePath));
    }
    const template = new RubyTemplate(this.functions.ruby, Buffer.from(bytes).toString(), path);
    this.#erb.set(name, template, { size: ENTRY_SIZE + bytes.length });
    return template;
  }

  inlineErb(text: string): RubyTemplate {
    return new RubyTemplate(this.functions.ruby, text);
  }

  values({ name, text }: ValuesSource): (render: Render) => Value {
    const key = `${name}\0${text}`;
    let compiled = this.#values.get(key);
    if (!compiled) {
      compiled = compileTopLevel(validProgram(new Source(name, text, true), this.#strictness), this);
      this.#values.set(key, compiled, { size: ENTRY_SIZE + key.length });
    }
    return compiled;
  }

  #compile(cache: LRUCache<string, RunnableTemplate>, key: string, source: Source): RunnableTemplate {
    const tree = validTemplate(source, this.#strictness);
    const template = attempt({ source, offset: 0 }, () => new RunnableTemplate(tree, this));
    cache.set(key, template, { size: ENTRY_SIZE + source.text.length });
    return template;
  }

  program(path: string, files: Files = this.modulePath.files): Program | undefined {
    files.reuse?.(path);
    const known = this.#programs.get(path);
    const bytes = known ? undefined : files.read(path);
    if (!bytes) return known;
    const program = parsedIn(this.#options.commons, path, bytes, () =>
      validProgram(decodeSource(path, bytes), this.#strictness),
    );
    this.#programs.set(path, program);
    return program;
  }

  #compileFunction(found: Defined<FunctionDefinition> | undefined): Callable | undefined {
    if (!found) return undefined;
    const defined = new DefinedFunction(found.node, found.source, this);
    this.#definitions.set(defined, found.node);
    return defined;
  }

  /** A file under `functions` or `types` holds one definition, named as its path says. */
  #definition<Kind extends 'function' | 'type-alias'>(
    kind: Kind,
    name: string,
    path: string | undefined,
  ): { node: Extract<Node, { kind: Kind }>; source: Source } | undefined {
    const program = path === undefined ? undefined : this.program(path);
    if (!program) return undefined;
    const { source, body } = program;
    const [node] = body;
    if (body.length !== 1 || node.kind !== kind || !('name' in node) || canonicalName(node.name) !== name) {
      const wanted = kind === 'function' ? 'function' : 'type alias';
      throw new EppError('wrong-definition', `This file must define the ${wanted} ${name}, and nothing else`, {
        place: { source, offset: body.at(-1)?.at ?? 0 },
      });
    }
    return { node: node as Extract<Node, { kind: Kind }>, source };
  }
}
