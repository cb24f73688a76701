import type { ErbTemplate } from '../runtime/code.ts';
import type { Call } from '../runtime/declaration.ts';
import type { Render } from '../runtime/render.ts';
import { fail } from '../syntax/diagnostic.ts';
import { Source } from '../syntax/source.ts';
import { budget } from '../values/budget.ts';
import { Hash } from '../values/hash.ts';
import type { Value } from '../values/value.ts';
import { decline } from './direct/decline.ts';
import type { Variables } from './direct/run.ts';
import { renderDirectly } from './direct/template.ts';
import { INLINE_ERB } from './failures.ts';
import { pathInSandbox, type RubyEnvironment } from './ruby-files.ts';
import { type Session, sessionFor, startedSession } from './session.ts';

const TAG = /<%(?!%)[\s\S]*?(?:%>|$)/g;
/** Code with one of these may read a variable whose name it works out. */
const REFLECTION = /instance_variable|\bbinding\b|eval\b/;

/** An ERB template. Most are rendered directly, and Ruby renders the rest. */
export class RubyTemplate implements ErbTemplate {
  readonly source: Source | undefined;
  readonly #environment: RubyEnvironment;
  readonly #path: string | undefined;
  readonly #text: string;
  #named: readonly string[] | 'any' | undefined;

  /** An inline one has no path. */
  constructor(environment: RubyEnvironment, text: string, path?: string) {
    this.#environment = environment;
    this.source = path === undefined ? undefined : new Source(path, text);
    this.#path = path;
    this.#text = text;
  }

  render(call: Call, render: Render, name: string): string {
    return this.renderDirectly(call, render) ?? this.renderInRuby(call, render, name);
  }

  renderDirectly(call: Call, render: Render): string | undefined {
    const session = startedSession();
    if (session?.coreChanges.size) return undefined;
    const output = renderDirectly(this.#text, variablesAt(call, render, session));
    return typeof output === 'string' ? output : undefined;
  }

  renderInRuby(call: Call, render: Render, name: string): string {
    const session = sessionFor(render, this.#environment);
    const isInline = this.#path === undefined;
    const text = !isInline && session.sent.has(this.#path) ? null : this.#text;
    const path = this.#path === undefined ? INLINE_ERB : pathInSandbox(this.#path);
    const variables = this.#variablesFor(call, session);
    const subject = isInline ? 'The inline ERB template' : `The template ${name}`;
    const message = ['render', path, text, session.scopes.push(call) - 1, ...variables];
    const output = session.run({
      message,
      call,
      subject,
      variables: variables[0],
      template: this.source,
      inline: isInline ? this.#text : undefined,
    });
    const key = this.#path ?? `\0${this.#text}`;
    if (!session.sent.has(key)) session.code.prepared.note('template', path, this.#text);
    session.sent.add(key);
    if (typeof output !== 'string') fail('ruby-error', `${subject} gives something other than text in UTF-8`);
    budget.checkOutput(output.length);
    return output;
  }

  check(call: Call, render: Render, name: string): void {
    const message = ['check', pathInSandbox(this.#path ?? name), this.#text];
    sessionFor(render, this.#environment).run({
      message,
      call,
      subject: `The template ${name}`,
      template: this.source,
    });
  }

  /**
   * Ruby is sent only the variables that the code names, since the facts alone take milliseconds. Also whether it reads
   * `@facts`, which Ruby asks for once and keeps.
   */
  #variablesFor(call: Call, { render }: Session): [Hash, boolean] {
    this.#named ??= variablesNamedIn(this.#text);
    const names = this.#named === 'any' ? call.variableNames().map(asVariableName) : this.#named;
    const variables = new Hash();
    for (const name of names) {
      const value = name === 'facts' ? null : instanceVariable(call, render, name);
      if (value !== null) variables.set(name, value);
    }
    return [variables, names.includes('facts')];
  }
}

/** The `@variables` in a template's code. */
export function variablesNamedIn(text: string): readonly string[] | 'any' {
  const code = text.match(TAG)?.join('\n') ?? '';
  return REFLECTION.test(code) ? 'any' : [...new Set(code.match(/(?<=@)[A-Za-z_]\w*/g))];
}

function variablesAt(call: Call, render: Render, session: Session | undefined): Variables {
  const current = (name: string): string => (session?.isLent(name) ? decline('a variable that Ruby holds') : name);
  const facts = (): Value => call.atTopScope().variable('facts') ?? decline('no facts');
  return {
    instance: (name) => (name === 'facts' ? facts() : instanceVariable(call, render, current(name))),
    inScope: (name) => (name === 'facts' ? facts() : call.variable(current(name))),
  };
}

function instanceVariable(call: Call, render: Render, name: string): Value {
  return call.variable(name) ?? oddlyNamedFact(name, render.top.facts);
}

function asVariableName(name: string): string {
  return name.replace(/\W/g, '_');
}

/** The fact `my-fact` is `@my_fact`. */
function oddlyNamedFact(name: string, facts: Hash): Value {
  if (!name.includes('_') || facts.has(name)) return null;
  const fits = (key: Value): boolean =>
    typeof key === 'string' && key.length === name.length && asVariableName(key) === name;
  const key = facts.keys().find(fits);
  return key === undefined ? null : (facts.get(key) ?? null);
}
