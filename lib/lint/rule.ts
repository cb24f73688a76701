import type { Node, Span, Template, Variable } from '../syntax/ast.ts';
import type { Source } from '../syntax/source.ts';
import type { PuppetType } from '../types/type.ts';
import type { Binding, Guard } from './analysis/scopes.ts';
import type { Modules } from './modules.ts';

/** `error`: the render fails when it reaches the line. `warning`: a failure or wrong output is likely. `notice`: style. */
export type LintSeverity = 'error' | 'warning' | 'notice';

/** A check, declared once. Its entry in docs/lint-rules.md and the test of its examples come from this. */
export interface Rule {
  /** Stable and kebab-case. */
  readonly code: string;
  /** The most that it reports. */
  readonly severity: LintSeverity;
  readonly summary: string;
  /** A small template that trips this rule. */
  readonly wrong: string;
  /** The same put right. It trips no rule. */
  readonly right: string;
  /** Files that the examples need, by their paths under a module path. */
  readonly given?: Readonly<Record<string, string>>;
  /** What `--fix` does, as a sentence. Only a rule that has this may report a repair, and `wrong` must get one. */
  readonly fixes?: string;
  /** `wrong` and `right` are then the `init.pp` of the module `demo`. */
  readonly examplesAreManifests?: true;
  /** Absent from a rule that no single file can decide. */
  check?(context: LintContext): void;
}

/** Puts `text` in the place of `source.text.slice(start, end)`. A line break in `text` is written `\n`. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/**
 * The one safe way to put a finding right, as edits of its own file that are made together or not at all.
 * It may change what the template renders only where the finding says that this is wrong, never for style.
 */
export type Repair = readonly Edit[];

export type NodeOf<Kind extends Node['kind']> = Node & { readonly kind: Kind };

/** What is known of a valid template without running it. */
export interface Analysis {
  readonly template: Template;
  readonly source: Source;
  readonly modules: Modules;
  /** Every variable that the template declares or assigns, in any scope. */
  readonly bindings: readonly Binding[];
  /** The nodes of these kinds, with those in the parameter list, each before its children. */
  nodes<Kind extends Node['kind']>(...kinds: Kind[]): NodeOf<Kind>[];
  /** Undefined for a top-level statement, and for the type or default of a template's parameter. */
  parentOf(node: Node): Node | undefined;
  /** Undefined for a variable from outside: a fact, a class's variable, or a value that no parameter declares. */
  bindingOf(variable: Variable): Binding | undefined;
  /** Whether the variable is being assigned here, rather than read. */
  isTarget(variable: Variable): boolean;
  /** The tests that have been decided by the time that the node is reached, outermost first. */
  guardsOf(node: Node): Guard[];
  /** What an expression may be at this point, given the tests around it. Undefined when unknown, and never `Any`. */
  typeOf(node: Node): PuppetType | undefined;
  /** The type that a type expression, such as a parameter's, stands for. Undefined unless all of it is known. */
  typeNamedBy(node: Node | undefined): PuppetType | undefined;
}

export interface LintContext extends Analysis {
  /** `severity` is for a finding that is less certain than the rule's usual ones. */
  report(at: Span | number, message: string, hint?: string, severity?: LintSeverity, repair?: Repair): void;
}
