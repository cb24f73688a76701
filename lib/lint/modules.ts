import { CORE_FUNCTIONS, STDLIB_FUNCTIONS } from '../builtins/index.ts';
import { BuiltinFunction } from '../runtime/builtin-function.ts';
import type { ClassDefinition, FunctionDefinition, Template } from '../syntax/ast.ts';
import { EppError } from '../syntax/diagnostic.ts';
import { builtinType, type PuppetType } from '../types/index.ts';

/** Why a name is taken not to exist. Unless `certain`, code that is not on the module path could still define it. */
export interface Absence {
  readonly message: string;
  readonly hint: string | undefined;
  readonly certain: boolean;
}

/** With neither member, nothing can be said: the name is in Ruby, in a broken file, or in a module that is absent. */
export interface Lookup<Found> {
  readonly found?: Found;
  readonly absent?: Absence;
}

/** What one template can know of the code around it. Names are as written. */
export interface Modules {
  /** The module that the template is in. */
  readonly home: string | undefined;
  function(name: string): Lookup<BuiltinFunction | FunctionDefinition>;
  /** The code of a function that a module has in Ruby. */
  rubyOf(name: string): string | undefined;
  type(name: string): Lookup<PuppetType>;
  template(name: string): Lookup<Template>;
  /** Of either language, by the whole name of its file. */
  templateText(name: string): Lookup<string>;
  /** Whether the environment's own manifests may assign it, in the top scope or a node. */
  isSiteVariable(name: string): boolean;
  class(name: string): Lookup<ClassDefinition>;
}

/** Faults in other files, and what eppic doesn't support, leave a thing unknown. Running out of budget ends the lint. */
export function unlessFaulty<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof EppError && error.code !== 'limit') return undefined;
    throw error;
  }
}

/** Only what is built in. */
export const NO_MODULES: Modules = {
  home: undefined,
  function(written) {
    const declaration = [...CORE_FUNCTIONS, ...STDLIB_FUNCTIONS].find(
      ({ name, aliases }) => name === written || aliases?.includes(written),
    );
    return { found: declaration && new BuiltinFunction(declaration) };
  },
  rubyOf: () => undefined,
  type: (name) => ({ found: unlessFaulty(() => builtinType(name)) }),
  template: () => ({}),
  templateText: () => ({}),
  isSiteVariable: () => false,
  class: () => ({}),
};
