import type { DiagnosticCode } from '../syntax/codes.ts';
import type { Severity } from '../syntax/diagnostic.ts';
import type { Place } from '../syntax/source.ts';
import type { PuppetType } from '../types/type.ts';
import type { Hash } from '../values/hash.ts';
import type { Substitution } from '../values/substitution.ts';
import type { List, Value } from '../values/value.ts';
import type { LookupSettings } from './data.ts';
import type { Declarations, Origin } from './declarations.ts';

/** A built-in function, declared once. Argument checks, the reference page and its test all come from this. */
export interface FunctionDeclaration {
  readonly name: string;
  /** Other names that call the same function. */
  readonly aliases?: readonly string[];
  /** One sentence. */
  readonly summary: string;
  /** A Puppet expression, and what `String(expression, '%p')` gives for it. */
  readonly example: readonly [expression: string, result: string];
  /** Tried in order; the first that accepts the arguments runs. */
  readonly overloads: readonly Overload[];
  /**
   * Puppet's older function API hands over undef as '', a Regexp, version, time or Binary as its text, and a reference
   * in the catalog's form.
   */
  readonly legacyArguments?: boolean;
  readonly firstArgument?: ArgumentUse;
  readonly shortcut?: Shortcut;
}

/**
 * For a function so cheap that choosing its overload would cost more than running it. It answers the commonest calls
 * of one or two arguments and no lambda exactly as the overloads would, and gives undefined for the rest.
 */
export type Shortcut = (first: Value, second: Value | undefined) => Value | undefined;

/**
 * A promise that lets the memo of a `reduce` pass through a function and still grow in place. `inspected`: nothing
 * keeps it. `yielded`: it ends the lambda's turn. `extended`: the result is new, and `f(a, b)` is `a + f(empty, b)`
 * whenever `a` is itself a result of `f`.
 */
export type ArgumentUse = 'inspected' | 'yielded' | 'extended';

export interface Overload {
  /** Each as `Type name`; `Type name?` is optional, and `Type ...name` takes all the rest (there may be none). */
  readonly parameters: readonly string[];
  /** Without this, a lambda is refused. */
  readonly block?: {
    /** The numbers of parameters that the lambda may take. */
    readonly arity: readonly number[];
    /** `arity` lists only the usual numbers: any is let through, for the body to check. */
    readonly anyArity?: boolean;
    readonly optional?: boolean;
  };
  /** A Puppet type. It informs readers and static checks, and is not enforced. */
  readonly returns: string;
  /** The arguments have been checked, so annotate them with what `parameters` promises. */
  readonly body: (call: Call, ...args: never[]) => Value;
}

/** The lambda given to a call. `next()` ends one turn of it; `break()` throws a `Jump` through it. */
export interface Block {
  /** Whether it can be called with this many arguments. */
  accepts(count: number): boolean;
  /** How many parameters it declares. */
  readonly arity: number;
  call(args: List): Value;
  call1(first: Value): Value;
  call2(first: Value, second: Value): Value;
}

/** What a function's body may know of, and do to, the render that called it. */
export interface Call {
  /** The name that the function was called by. */
  readonly name: string;
  readonly place: Place;
  /** Puppet's setting of that name. */
  readonly strict: 'off' | 'warning' | 'error';
  readonly hasBlock: boolean;
  /** Only for an overload that requires a block, or when `hasBlock`. */
  readonly block: Block;
  /** A variable as the caller sees it, by its name without `$`. Undefined when there is none. */
  variable(name: string): Value | undefined;
  /** As `$name` reads it: one that doesn't exist is an error, or undef under lenient settings. */
  requiredVariable(name: string): Value;
  variableNames(): string[];
  /** Gives the caller's class, node or defined type a variable that it doesn't have yet. */
  assign(name: string, value: Value): void;
  /** Has later code see a collection as Ruby changed it. */
  substitute(change: Substitution): void;
  /** The same call, as if the main manifest had made it. */
  atTopScope(): Call;
  /** Hiera's value for a key, as `Data.lookup` gives it. */
  lookup(key: string, merge: Value, settings?: LookupSettings): Value | undefined;
  callFunction(name: string, args: List, block?: Block): Value;
  hasFunction(name: string): boolean;
  /** A type from its source text, with the environment's aliases. */
  parseType(text: string): PuppetType;
  /** Says, for an explanation, that a default stands in for a Hiera key. */
  defaultUsed(key: string): void;
  /** The files that the render may read. */
  readonly files: ModuleFiles;
  readonly catalog: Declarations;
  /** For what the function declares on its caller's behalf. */
  readonly origin: Origin;
  /** Adds a diagnostic to the answer. A warning with a code other than the default, `log`, puts the output in doubt. */
  log(severity: Severity, message: string, code?: DiagnosticCode): void;
  /** Logs a warning, unless the render has given this one already. */
  warnOnce(message: string): void;
  /** A String, or a Sensitive one if the template printed a Sensitive value. */
  renderTemplate(name: string, values: Hash | undefined): Value;
  renderInline(source: string, values: Hash | undefined): Value;
  renderErb(name: string): string;
  renderInlineErb(source: string): string;
}

export interface ModuleFiles {
  /** Where `module/some/file` (or an allowed absolute path) is, in a module's `files` or `templates`, if it exists. */
  find(area: 'files' | 'templates', reference: string): string | undefined;
  /** The bytes at a path that `find` gave. Undefined for a folder. */
  read(path: string): Uint8Array | undefined;
  /** The files in a folder that `find` gave, at any depth, and relative to it. */
  filesUnder(folder: string): string[];
  folderOf(module: string): string | undefined;
}
