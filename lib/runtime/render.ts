import type { DiagnosticCode } from '../syntax/codes.ts';
import { type Diagnostic, diagnosticAt, EppError, type Severity } from '../syntax/diagnostic.ts';
import type { Place } from '../syntax/source.ts';
import { budget } from '../values/budget.ts';
import type { Value } from '../values/value.ts';
import type { Code } from './code.ts';
import type { Declarations } from './declarations.ts';
import type { Declared, Observer } from './observer.ts';
import type { TemplateCall, TemplateLog } from './template-use.ts';
import type { TopScope } from './top-scope.ts';

/** Puppet's settings `strict` and `strict_variables`. */
export interface Strictness {
  readonly strict: 'off' | 'warning' | 'error';
  readonly strictVariables: boolean;
}

export const STRICT: Strictness = { strict: 'error', strictVariables: true };

/** All the state of one request. Compiled code is shared between requests and holds none. */
export class Render {
  readonly code: Code;
  readonly top: TopScope;
  readonly strictness: Strictness;
  readonly diagnostics: Diagnostic[];
  observer: Observer | undefined;
  /** Only a compile keeps one. */
  templates: TemplateLog | undefined;
  #running: Declared | undefined;
  /** How often code has reached the catalog for more than a variable, and so may have changed it. */
  catalogUses = 0;
  #catalog: Declarations | undefined;
  #loggedLength = 0;
  #warned: Set<string> | undefined;

  constructor(code: Code, top: TopScope, strictness: Strictness, diagnostics: Diagnostic[]) {
    this.code = code;
    this.top = top;
    this.strictness = strictness;
    this.diagnostics = diagnostics;
  }

  get catalog(): Declarations {
    this.catalogUses++;
    this.#catalog ??= this.code.catalogFor(this);
    return this.#catalog;
  }

  /** Runs the code of a class, node or defined type, so that what it reads and renders is put down to it. */
  evaluating(resource: Declared, code: () => void): void {
    const outer = this.#running;
    this.#running = resource;
    try {
      if (this.observer?.evaluating) this.observer.evaluating(resource, code);
      else code();
    } finally {
      this.#running = outer;
    }
  }

  /** Every function that renders a template does so through this, so that files can be traced to it. */
  rendering(call: Omit<TemplateCall, 'caller'>, render: () => Value): Value {
    return this.templates ? this.templates.record({ ...call, caller: this.#running }, render) : render();
  }

  /** `some::class::name` */
  classVariable(qualified: string): Value | undefined {
    const value = (this.#catalog ?? this.catalog).variable(qualified);
    this.templates?.noteVariable(qualified, value);
    return value;
  }

  log(place: Place | undefined, severity: Severity, code: DiagnosticCode, message: string, hint?: string): void {
    const diagnostic = diagnosticAt(place, severity, code, message, hint);
    // Messages go back to the caller, so they count as output.
    this.#loggedLength += JSON.stringify(diagnostic).length;
    budget.checkOutput(this.#loggedLength);
    this.diagnostics.push(diagnostic);
  }

  /** Reports something that the `strict` setting makes an error, a warning (given once) or nothing. */
  objectTo(place: Place, code: DiagnosticCode, message: string, hint?: string): void {
    if (this.strictness.strict === 'error') throw new EppError(code, message, { hint, place });
    if (this.strictness.strict !== 'off') this.warnOnce(place, code, message, hint);
  }

  warnOnce(place: Place | undefined, code: DiagnosticCode, message: string, hint?: string): void {
    this.#warned ??= new Set();
    if (this.#warned.has(message)) return;
    this.#warned.add(message);
    this.log(place, 'warning', code, message, hint);
  }
}
