import { CompiledClass } from '../runtime/classes/compiled-class.ts';
import type { Code } from '../runtime/code.ts';
import type { ClassDefinition, Node, Program, ResourceTypeDefinition } from '../syntax/ast.ts';
import { fail } from '../syntax/diagnostic.ts';
import { canonicalName } from '../syntax/names.ts';
import type { Source } from '../syntax/source.ts';
import { classHint } from './hints.ts';
import type { ModulePath } from './module-path.ts';
import { manifestPaths } from './prefetch.ts';

interface Definition {
  readonly node: ClassDefinition | ResourceTypeDefinition;
  readonly source: Source;
}

/** Finds the classes and resource types that modules define. */
export class Manifests {
  readonly #modulePath: ModulePath;
  readonly #parse: (path: string) => Program | undefined;
  readonly #read = new Set<string>();
  readonly #definitions = new Map<string, Definition>();
  readonly #compiled = new Map<string, CompiledClass>();
  #rubyTypes: ReadonlySet<string> | undefined;

  constructor(modulePath: ModulePath, parse: (path: string) => Program | undefined) {
    this.#modulePath = modulePath;
    this.#parse = parse;
  }

  class(name: string, code: Code): CompiledClass {
    const known = this.#compiled.get(name);
    if (known) return known;
    const found = this.definition(name);
    if (found?.node.kind !== 'class') {
      const hint = found
        ? `${name} is a defined type. Pass its parameters to the template as values.`
        : classHint(name, this.#modulePath);
      return fail('unknown-class', `There is no class ${name}`, hint);
    }
    const compiled = new CompiledClass(found.node, found.source, code);
    this.#compiled.set(name, compiled);
    return compiled;
  }

  kindOf(name: string): 'class' | 'resource-type' | undefined {
    if (this.definition(name)?.node.kind === 'class') return 'class';
    return this.isResourceType(name) ? 'resource-type' : undefined;
  }

  /** A type written in Ruby may share its name with a class. */
  isResourceType(name: string): boolean {
    if (this.definition(name)?.node.kind === 'define') return true;
    if (name.includes('::')) return false;
    const modulePath = this.#modulePath;
    this.#rubyTypes ??= new Set(
      [...modulePath.modules.keys()].flatMap((each) => modulePath.filesIn(each, 'lib/puppet/type')),
    );
    return this.#rubyTypes.has(`${name}.rb`);
  }

  definition(name: string): Definition | undefined {
    for (const path of manifestPaths(name, this.#modulePath)) {
      if (this.#definitions.has(name)) break;
      const program = this.#read.has(path) ? undefined : this.#parse(path);
      if (!program) continue;
      this.#read.add(path);
      this.#collect(program.body, program.source);
    }
    return this.#definitions.get(name);
  }

  #collect(body: readonly Node[], source: Source): void {
    for (const node of body) {
      if (node.kind !== 'class' && node.kind !== 'define') continue;
      const name = canonicalName(node.name);
      if (!this.#definitions.has(name)) this.#definitions.set(name, { node, source });
      this.#collect(node.body, source);
    }
  }
}
