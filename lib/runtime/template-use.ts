import type { Place } from '../syntax/source.ts';
import type { Hash } from '../values/hash.ts';
import { Sensitive } from '../values/sensitive.ts';
import type { Value } from '../values/value.ts';
import type { Declared } from './observer.ts';

export interface TemplateCall {
  /** `module/file.epp`, or for a template that is given as text, the function's name: `inline_epp`. */
  readonly name: string;
  /** What it was given. They may be secrets. */
  readonly values: Hash | undefined;
  readonly place: Place;
  /** The class, node or defined type whose code was running. Undefined for the main manifest's top. */
  readonly caller: Declared | undefined;
}

/** One time that a template was rendered. */
export interface TemplateUse extends TemplateCall {
  /** Unwrapped, if it was Sensitive. */
  readonly text: string;
  /** What it read besides its values: classes' variables, and in ERB its caller's too. They may be secrets. */
  readonly variables: ReadonlyMap<string, Value>;
  /** The templates that it rendered itself. */
  readonly inner: readonly TemplateUse[];
}

/** The templates that a compile renders. It only keeps what exists already, so it costs next to nothing. */
export class TemplateLog {
  #uses: TemplateUse[] = [];
  /** Those of the template that is being rendered. */
  #variables: Map<string, Value> | undefined;

  /** Those that no other template rendered, in order. */
  get uses(): readonly TemplateUse[] {
    return this.#uses;
  }

  noteVariable(name: string, value: Value | undefined): void {
    this.#variables?.set(name, value ?? null);
  }

  /** Runs `render`, and hands back its result. */
  record(call: TemplateCall, render: () => Value): Value {
    const [outer, inner] = [this.#uses, [] as TemplateUse[]];
    const [outerVariables, variables] = [this.#variables, new Map<string, Value>()];
    this.#uses = inner;
    this.#variables = variables;
    try {
      const result = render();
      const text = result instanceof Sensitive ? result.unwrap() : result;
      outer.push({ ...call, text: typeof text === 'string' ? text : '', variables, inner });
      return result;
    } finally {
      this.#uses = outer;
      this.#variables = outerVariables;
    }
  }
}
