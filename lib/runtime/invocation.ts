import type { DiagnosticCode } from '../syntax/codes.ts';
import { fail, type Severity } from '../syntax/diagnostic.ts';
import { withoutLeadingColons } from '../syntax/names.ts';
import type { Place } from '../syntax/source.ts';
import type { PuppetType } from '../types/type.ts';
import { budget } from '../values/budget.ts';
import { Hash } from '../values/hash.ts';
import type { Substitution } from '../values/substitution.ts';
import { isList, type List, type Value } from '../values/value.ts';
import type { Callable, Code, ErbTemplate } from './code.ts';
import { LexicalScope } from './compile/context.ts';
import type { LookupSettings } from './data.ts';
import type { Block, Call, ModuleFiles } from './declaration.ts';
import type { Declarations, Origin } from './declarations.ts';
import { traced } from './errors.ts';
import { Frame } from './frame.ts';
import { parseType } from './literal-types.ts';
import { LocalScope, missingVariable } from './variables.ts';

/** Where a call is written. */
export interface CallSite {
  readonly name: string;
  readonly place: Place;
  readonly scope: LexicalScope;
}

export function findFunction(code: Code, name: string): Callable {
  const found = code.function(name);
  if (!found) throw code.unknownFunction(name);
  return found;
}

/** Has the clock read before a call with a large argument, so that no function can forget to. */
export function weigh(argument: Value | undefined): void {
  const mayBeLarge = typeof argument === 'string' ? argument.length > 255 : typeof argument === 'object';
  if (mayBeLarge) budget.pace(weightOf(argument as Value));
}

function weightOf(value: Value): number {
  if (typeof value === 'string') return value.length >> 8;
  return (isList(value) ? value.length : value instanceof Hash ? value.weight : 0) >> 4;
}

/** Charges a call for the size of its result, so that no function can forget to. */
export function charged(result: Value): Value {
  if (typeof result === 'string') {
    budget.reserveText(result.length);
    budget.step();
    budget.keep(result);
  } else if (isList(result)) {
    budget.reserveElements(result.length);
  } else {
    budget.pace();
  }
  return result;
}

/** One call of a function. */
export class Invocation implements Call {
  readonly #frame: Frame;
  readonly #site: CallSite;
  readonly #block: Block | undefined;
  /** An ERB template reads its variables through the call that renders it. */
  #rendersErb = false;

  constructor(frame: Frame, site: CallSite, block: Block | undefined) {
    this.#frame = frame;
    this.#site = site;
    this.#block = block;
  }

  get name(): string {
    return this.#site.name;
  }

  get place(): Place {
    return this.#site.place;
  }

  get strict(): Call['strict'] {
    return this.#frame.render.strictness.strict;
  }

  get files(): ModuleFiles {
    return this.#frame.render.code.files;
  }

  get origin(): Origin {
    return { scope: this.#frame.outer, place: this.place };
  }

  get catalog(): Declarations {
    return this.#frame.render.catalog;
  }

  get hasBlock(): boolean {
    return this.#block !== undefined;
  }

  get block(): Block {
    return this.#block ?? fail('wrong-arguments', `${this.name}() needs a lambda`);
  }

  variable(name: string): Value | undefined {
    const value = this.#scope().lookup(name);
    if (this.#rendersErb) this.#frame.render.templates?.noteVariable(withoutLeadingColons(name), value);
    return value;
  }

  requiredVariable(name: string): Value {
    const value = this.variable(name);
    return value === undefined ? missingVariable(this.#frame, this.#site.scope, name, this.place) : value;
  }

  variableNames(): string[] {
    return this.#scope().names();
  }

  assign(name: string, value: Value): void {
    const { outer, render } = this.#frame;
    (outer.body ?? render.top).assign(name, value);
  }

  substitute(change: Substitution): void {
    this.catalog.substitute(change, this.origin);
    change.inSlots(this.#frame.slots);
  }

  atTopScope(): Call {
    const { render } = this.#frame;
    const site = { ...this.#site, scope: new LexicalScope(undefined) };
    return new Invocation(new Frame(render, render.top, 0), site, undefined);
  }

  lookup(key: string, merge: Value, settings?: LookupSettings): Value | undefined {
    const { render } = this.#frame;
    return render.code.data.lookup(key, merge, { render, ...settings, variable: (name) => this.variable(name) });
  }

  callFunction(name: string, args: List, block?: Block): Value {
    const { render } = this.#frame;
    const call = new Invocation(this.#frame, { ...this.#site, name }, block);
    args.forEach(weigh);
    return charged(findFunction(render.code, name).apply(call, args, render));
  }

  hasFunction(name: string): boolean {
    return this.#frame.render.code.function(name) !== undefined;
  }

  defaultUsed(key: string): void {
    this.#frame.render.observer?.defaultUsed(key);
  }

  parseType(text: string): PuppetType {
    return parseType(text, (name) => this.#frame.render.code.type(name), budget);
  }

  log(severity: Severity, message: string, code: DiagnosticCode = 'log'): void {
    this.#frame.render.log(this.place, severity, code, message);
  }

  warnOnce(message: string): void {
    this.#frame.render.warnOnce(this.place, 'log', message);
  }

  renderTemplate(name: string, values: Hash | undefined): Value {
    const { render } = this.#frame;
    try {
      render.observer?.template(name);
      const template = render.code.template(name);
      const call = {
        name: name.endsWith('.epp') || name.startsWith('/') ? name : `${name}.epp`,
        values,
        place: this.place,
      };
      return render.rendering(call, () => template.call(render, values, this.#frame.outer.body?.globals));
    } catch (error) {
      throw traced(error, this.place);
    }
  }

  renderInline(source: string, values: Hash | undefined): Value {
    const { render } = this.#frame;
    try {
      const call = { name: 'inline_epp', values, place: this.place };
      return render.rendering(call, () => render.code.inline(source).call(render, values, this.#scope()));
    } catch (error) {
      throw traced(error, this.place);
    }
  }

  renderErb(name: string): string {
    const { render } = this.#frame;
    render.observer?.template(name);
    return this.#renderRuby(name, render.code.erb(name));
  }

  renderInlineErb(source: string): string {
    return this.#renderRuby('inline_template', this.#frame.render.code.inlineErb(source));
  }

  #renderRuby(name: string, template: ErbTemplate): string {
    const { render } = this.#frame;
    const call = { name, values: undefined, place: this.place };
    this.#rendersErb = true;
    return render.rendering(call, () => template.render(this, render, name)) as string;
  }

  #scope(): LocalScope {
    return new LocalScope(this.#frame, this.#site.scope);
  }
}
