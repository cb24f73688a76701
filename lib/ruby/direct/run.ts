import { budget } from '../../values/budget.ts';
import type { Value } from '../../values/value.ts';
import { decline } from './decline.ts';

/** The Puppet variables that a template can read. */
export interface Variables {
  /** `@name`, which is nil if there is none. */
  instance(name: string): Value;
  /** `scope[name]`. */
  inScope(name: string): Value | undefined;
}

/** One render. All that it changes is in here, so it can be dropped at any point. */
export class Run {
  readonly slots: Value[];
  output = '';
  /** From a `next` until its block has ended. */
  isSkipping = false;
  readonly #variables: Variables;
  #assigned: Map<string, Value> | undefined;
  /** The collections that the template has made, which are all that it may change. */
  readonly #made = new WeakSet<object>();

  constructor(variables: Variables, slotCount: number) {
    this.#variables = variables;
    this.slots = new Array(slotCount).fill(null);
  }

  write(text: string): void {
    budget.checkOutput(this.output.length + text.length);
    this.output += text;
  }

  variable(name: string): Value {
    const assigned = this.#assigned?.get(name);
    return assigned === undefined ? this.#variables.instance(name) : assigned;
  }

  setVariable(name: string, value: Value): Value {
    this.#assigned ??= new Map();
    this.#assigned.set(name, value);
    return value;
  }

  isDefined(name: string): boolean {
    return this.#assigned?.has(name) || this.#variables.instance(name) !== null;
  }

  /** A missing one may warn or fail. */
  lookUp(name: string): Value {
    const value = this.#variables.inScope(name);
    return value === undefined ? decline('a missing variable') : value;
  }

  hasVariable(name: string): boolean {
    return (this.#variables.inScope(name) ?? null) !== null;
  }

  made(value: Value): Value {
    if (typeof value === 'object' && value !== null) this.#made.add(value);
    return value;
  }

  changeable<Collection extends Value>(value: Collection): Collection {
    return this.#made.has(value as object) ? value : decline('a change to a value that the template did not make');
  }

  /** For a loop over `value`, which nothing may change meanwhile. */
  whileFixed(value: Value, loop: () => Value): Value {
    const wasChangeable = this.#made.delete(value as object);
    const result = loop();
    if (wasChangeable) this.made(value);
    return result;
  }
}
