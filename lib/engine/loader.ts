import { LRUCache } from 'lru-cache';
import type { Callable, Code } from '../runtime/code.ts';
import type { ModuleFiles } from '../runtime/declaration.ts';
import { DefinedFunction } from '../runtime/defined-function.ts';
import { evaluateType } from '../runtime/literal-types.ts';
import type { Render, Strictness } from '../runtime/render.ts';
import { compileTopLevel, RunnableTemplate } from '../runtime/template.ts';
import type { FunctionDefinition, TypeAlias } from '../syntax/ast.ts';
import { decodeSource } from '../syntax/decode.ts';
import { EppError, fail } from '../syntax/diagnostic.ts';
import { Source } from '../syntax/source.ts';
import { didYouMean } from '../syntax/suggest.ts';
import { AliasType, builtinType } from '../types/index.ts';
import { PuppetType } from '../types/type.ts';
import type { Value } from '../values/value.ts';
import { BUILTINS } from './builtins.ts';
import type { ModulePath } from './module-path.ts';
import { validProgram, validTemplate } from './parsing.ts';
import { pathsNamedIn } from './prefetch.ts';
import type { ValuesSource } from './request.ts';

/** Keyed by text or by a name that a request chose, so bounded. Sizes are in characters of source. */
function boundedCache<Item extends object>(maxSize: number): LRUCache<string, Item> {
  return new LRUCache<string, Item>({ maxSize });
}

export const INLINE_NAME = 'inline template';

/** What an entry costs besides its source. */
const ENTRY_SIZE = 1000;

/** Loads and compiles the code of one environment, for as long as its files stay the same. */
export class Loader implements Code {
  readonly modulePath: ModulePath;
  readonly #strictness: Strictness;
  readonly #functions = new Map<string, Callable>();
  readonly #types = new Map<string, PuppetType>();
  readonly #templates = boundedCache<RunnableTemplate>(8_000_000);
  readonly #inline = boundedCache<RunnableTemplate>(500_000);
  readonly #values = boundedCache<(render: Render) => Value>(500_000);

  constructor(modulePath: ModulePath, strictness: Strictness) {
    this.modulePath = modulePath;
    this.#strictness = strictness;
  }

  get files(): ModuleFiles {
    return this.modulePath;
  }

  function(written: string): Callable | undefined {
    const name = canonical(written);
    const known = BUILTINS.get(name) ?? this.#functions.get(name);
    if (known) return known;
    const found = this.#definition('function', name);
    const loaded = found && new DefinedFunction(found.node, found.source, this);
    if (loaded) this.#functions.set(name, loaded);
    return loaded;
  }

  unknownFunction(written: string): EppError {
    const name = canonical(written);
    const hint = didYouMean(name, [...BUILTINS.names(), ...this.#namesNear(name, 'functions')]);
    return new EppError('unknown-function', `There is no function ${written}()`, { hint });
  }

  type(written: string): PuppetType {
    const name = canonical(written);
    const known = builtinType(name) ?? this.#types.get(name);
    if (known) return known;
    const { node, source } = this.#definition('type-alias', name) ?? this.#unknownType(written);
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
    return cached ?? this.#compile(this.#templates, name, this.templateSource(name));
  }

  /** `.epp` may be left off the name. */
  templateSource(name: string): Source {
    const complete = name.endsWith('.epp') ? name : `${name}.epp`;
    for (const reference of name.startsWith('/') ? new Set([name, complete]) : [complete]) {
      const path = this.modulePath.resolve('templates', reference);
      const bytes = path === undefined ? undefined : this.modulePath.files.read(path);
      if (path !== undefined && bytes) return decodeSource(path, bytes);
    }
    return fail('unknown-template', `There is no template '${name}'`, this.#templateHint(complete));
  }

  inline(text: string, name = INLINE_NAME): RunnableTemplate {
    const key = `${name}\0${text}`;
    return this.#inline.get(key) ?? this.#compile(this.#inline, key, new Source(name, text));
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
    this.modulePath.files.expect?.(pathsNamedIn(tree, this.modulePath));
    const template = new RunnableTemplate(tree, this);
    cache.set(key, template, { size: ENTRY_SIZE + source.text.length });
    return template;
  }

  /** A file under `functions` or `types` holds one definition, named as its path says. */
  #definition(kind: 'function', name: string): { node: FunctionDefinition; source: Source } | undefined;
  #definition(kind: 'type-alias', name: string): { node: TypeAlias; source: Source } | undefined;
  #definition(kind: 'function' | 'type-alias', name: string): { node: unknown; source: Source } | undefined {
    const { modulePath } = this;
    const path = modulePath.definitionPath(kind === 'function' ? 'functions' : 'types', name);
    const bytes = path === undefined ? undefined : modulePath.files.read(path);
    if (path === undefined || !bytes) return undefined;
    const program = validProgram(decodeSource(path, bytes), this.#strictness);
    const { source, body } = program;
    const [node] = body;
    if (body.length !== 1 || node.kind !== kind || canonical(node.name) !== name) {
      const wanted = kind === 'function' ? 'function' : 'type alias';
      throw new EppError('wrong-definition', `This file must define the ${wanted} ${name}, and nothing else`, {
        place: { source, offset: body.at(-1)?.at ?? 0 },
      });
    }
    modulePath.files.expect?.(pathsNamedIn(program, modulePath));
    return { node, source };
  }

  #unknownType(written: string): never {
    const name = canonical(written);
    const module = name.split('::')[0];
    const capitalised = this.#namesNear(name, 'types').map((each) => each.replace(/\b[a-z]/g, (c) => c.toUpperCase()));
    const absent = name.includes('::') && !this.modulePath.modules.has(module);
    const hint = absent ? this.#moduleHint(module) : didYouMean(written, capitalised);
    return fail('unknown-type', `There is no type ${written}`, hint);
  }

  #namesNear(name: string, area: string): string[] {
    return name.includes('::') ? this.modulePath.definedNames(name.split('::')[0], area) : [];
  }

  #templateHint(name: string): string | undefined {
    const [module, ...rest] = name.split('/');
    if (module === '' || rest.length === 0) return "A template is named as 'module/file.epp'.";
    if (!this.modulePath.modules.has(module)) return this.#moduleHint(module);
    if (rest[0] === 'templates') return `Did you mean '${[module, ...rest.slice(1)].join('/')}'?`;
    return didYouMean(rest.join('/'), this.modulePath.filesIn(module, 'templates'), `${module}/`);
  }

  #moduleHint(module: string): string {
    const near = didYouMean(module, this.modulePath.modules.keys());
    return `The module path has no module '${module}'.${near ? ` ${near}` : ''}`;
  }
}

function canonical(name: string): string {
  return (name.startsWith('::') ? name.slice(2) : name).toLowerCase();
}
