import type { Answer } from './engine/request.ts';
import { fromPlain } from './formats/plain.ts';
import { LocalSite } from './stores/local/local-site.ts';
import type { Limits } from './values/budget.ts';
import type { Value } from './values/value.ts';

export type { Answer } from './engine/request.ts';
export type { Diagnostic } from './syntax/diagnostic.ts';

export interface Options {
  /** Folders that hold modules. Templates read nothing outside them. */
  readonly modulepath?: readonly string[];
  /** A folder of `<node>.json` or `<node>.yaml` facts. */
  readonly factsdir?: string;
  /** Puppet's setting of this name. `'error'` by default. */
  readonly strict?: 'off' | 'warning' | 'error';
  /** Puppet's `strict_variables`. True by default. */
  readonly strictVariables?: boolean;
  /** What one render may use, where that is not the default. */
  readonly limits?: Partial<Limits>;
}

/** A `Map` keeps its key order even for keys like '10'; a `bigint` is an Integer beyond 2^53. */
export type Data = Readonly<Record<string, unknown>> | ReadonlyMap<string, unknown>;

/** A module's template, such as `ntp/ntp.conf.epp`, or inline text. */
export type Subject = { readonly template: string } | { readonly source: string };

export type Request = Subject & {
  /** Data, or Puppet source that gives a Hash, such as `{ratio => 2.0}`. */
  readonly values?: Data | string;
  /** Whose facts to read from `factsdir`. */
  readonly node?: string;
  /** Laid over the node's facts. */
  readonly facts?: Data;
};

/** Keeps what it has compiled, so make one and use it for many requests. A failure is an answer, never a throw. */
export interface Epp {
  render(request: Request): Answer;
  validate(request: Subject): Answer;
  dump(request: Subject & { readonly format?: 'old' | 'pn' | 'json'; readonly pretty?: boolean }): Answer;
}

export function createEpp(options: Options = {}): Epp {
  const { modulepath = [], factsdir, strict = 'error', strictVariables = true, limits } = options;
  const site = new LocalSite({ modulepath, factsdir, strictness: { strict, strictVariables }, limits });
  const answering = (action: string) => (request: Subject) => site.answer(() => [action, fieldsOf(request)]);
  return { render: answering('render'), validate: answering('validate'), dump: answering('dump') };
}

function fieldsOf(request: Subject): Value {
  return fromPlain(Object.fromEntries(Object.entries(request).filter(([, value]) => value !== undefined)));
}
