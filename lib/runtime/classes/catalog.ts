import { EppError, fail } from '../../syntax/diagnostic.ts';
import { canonicalName } from '../../syntax/names.ts';
import type { Place } from '../../syntax/source.ts';
import { didYouMean } from '../../syntax/suggest.ts';
import { ResourceType } from '../../types/index.ts';
import { budget } from '../../values/budget.ts';
import type { Value } from '../../values/value.ts';
import type { Code } from '../code.ts';
import { placed, traced } from '../errors.ts';
import type { Render } from '../render.ts';
import { ClassScope } from './class-scope.ts';
import type { ClassArguments, CompiledClass } from './compiled-class.ts';
import type { Effects } from './effects.ts';
import { Uncomputable } from './uncomputable.ts';

/** Who declares a class. A request has no place, and its module is ''. */
export interface Declarer {
  readonly module: Value;
  readonly place?: Place;
}

interface Declared {
  readonly definition: CompiledClass;
  readonly args: ClassArguments;
  readonly declarer: Declarer;
  started?: boolean;
  scope?: ClassScope;
}

const NO_ARGUMENTS: ClassArguments = new Map();

/** The classes of one render, and the titles of its resources: all of a catalog that a variable can depend on. */
export class Catalog {
  readonly #render: Render;
  readonly #classes = new Map<string, Declared>();
  readonly #resources = new Set<string>();
  /** Why code that may have declared a class was passed over. The key is undefined if it could be any class. */
  readonly #maybeIncluded = new Map<string | undefined, EppError>();
  readonly #maybeGivenArguments = new Map<string | undefined, EppError>();
  #maybeMoreResources: EppError | undefined;

  constructor(render: Render) {
    this.#render = render;
  }

  /** As in Puppet, all are declared before the first is evaluated. */
  include(names: readonly string[], declarer: Declarer): void {
    const declared = names.map((name) => this.#included(canonicalName(name), declarer));
    for (const each of declared) this.#evaluate(each);
  }

  /** `class { 'name': … }` */
  declare(written: string, args: ClassArguments, declarer: Declarer): void {
    const name = canonicalName(written);
    if (this.#classes.has(name)) {
      const hint = 'A declaration with parameters must be the first. Use include, and put the values in Hiera.';
      fail('duplicate-class', `The class ${name} is already declared`, hint);
    }
    this.#evaluate(this.#add(this.#render.code.class(name), args, declarer));
  }

  addResource(type: string, title: string): ResourceType {
    const reference = new ResourceType(type, title);
    budget.step(8);
    this.#resources.add(`${reference.name} ${title}`);
    return reference;
  }

  hasResource(reference: ResourceType): boolean {
    if (this.#resources.has(`${reference.name} ${reference.title}`)) return true;
    if (!this.#maybeMoreResources) return false;
    throw new Uncomputable(`Whether a ${reference.name} is declared`, this.#maybeMoreResources);
  }

  hasClass(name: string): boolean {
    if (this.#classes.has(name)) return true;
    const reason = this.#maybeIncluded.get(name) ?? this.#maybeIncluded.get(undefined);
    if (reason) throw new Uncomputable(`Whether the class ${name} is declared`, reason);
    return false;
  }

  kindOf(name: string): ReturnType<Code['kindOf']> {
    return this.#render.code.kindOf(name);
  }

  /** `some::class::name` */
  variable(qualified: string): Value | undefined {
    const [className, name] = split(qualified);
    const scope = this.#classes.get(className)?.scope;
    if (scope) return scope.member(name);
    if (className === 'settings' && this.#classes.size > 0) {
      fail('unsupported', `$${qualified} is a setting of a Puppet server`, `Give '${qualified}' in the values.`);
    }
    const reason = this.#maybeIncluded.get(className) ?? this.#maybeIncluded.get(undefined);
    if (reason) throw new Uncomputable(`$${qualified}`, reason);
    return undefined;
  }

  /** Advice for a qualified variable that doesn't exist. */
  hintFor(qualified: string): string | undefined {
    const [className, name] = split(qualified);
    const scope = this.#classes.get(className)?.scope;
    if (scope) return didYouMean(name, scope.members(), `$${className}::`);
    return `The class ${className} has not been evaluated. Name it with --class or 'classes', or give '${qualified}' in the values.`;
  }

  /** Notes that code with these effects was passed over. */
  doubt({ classes, declaresResources }: Effects, reason: EppError): void {
    for (const { name, withArguments } of classes) {
      this.#maybeIncluded.set(name, reason);
      if (withArguments) this.#maybeGivenArguments.set(name, reason);
    }
    if (declaresResources) this.#maybeMoreResources ??= reason;
    this.#render.log(reason.place, 'info', 'skipped-statement', `A statement was passed over. ${reason.message}`);
  }

  #included(name: string, declarer: Declarer): Declared {
    const known = this.#classes.get(name);
    if (known) return known;
    const definition = this.#render.code.class(name);
    const reason = this.#maybeGivenArguments.get(name) ?? this.#maybeGivenArguments.get(undefined);
    const args = reason ? new Map(definition.parameterNames.map((each) => [each, reason])) : NO_ARGUMENTS;
    return this.#add(definition, args, declarer);
  }

  #add(definition: CompiledClass, args: ClassArguments, declarer: Declarer): Declared {
    const declared = { definition, args, declarer };
    this.#classes.set(definition.name, declared);
    return declared;
  }

  #evaluate(declared: Declared): void {
    if (declared.started) return;
    declared.started = true;
    const { definition, declarer } = declared;
    budget.enter();
    try {
      const parent = this.#parentScope(declared);
      declared.scope = new ClassScope(this.#render, definition, parent, parent?.module ?? declarer.module);
      definition.evaluate(declared.scope, declared.args);
    } catch (error) {
      throw declarer.place ? traced(error, declarer.place) : placed(error, definition.place);
    } finally {
      budget.leave();
    }
  }

  #parentScope({ definition, declarer }: Declared): ClassScope | undefined {
    if (definition.parent === undefined) return undefined;
    const parent = this.#included(definition.parent, { ...declarer, place: definition.place });
    this.#evaluate(parent);
    if (parent.scope) return parent.scope;
    const message = `The class ${definition.name} inherits ${definition.parent}, which is still waiting for its own parent`;
    throw new EppError('inheritance-loop', message, { place: definition.place });
  }
}

function split(qualified: string): [className: string, name: string] {
  const at = qualified.lastIndexOf('::');
  return [qualified.slice(0, at), qualified.slice(at + 2)];
}
