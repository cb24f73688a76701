import type { Answer } from './engine/request.ts';
import { fromPlain } from './formats/plain.ts';
import { LocalSite } from './stores/local/local-site.ts';
import type { Value } from './values/value.ts';

export type { Answer } from './engine/request.ts';
export type { Diagnostic } from './syntax/diagnostic.ts';

export interface Options {
  /** Folders that hold modules. Templates read nothing outside them. */
  readonly modulepath?: readonly string[];
  /** A folder of `<node>.json` or `<node>.yaml` facts. */
  readonly factsdir?: string;
}

/** A `Map` keeps its key order even for keys like '10'; a `bigint` is an Integer beyond 2^53. */
export type Data = Readonly<Record<string, unknown>> | ReadonlyMap<string, unknown>;

export type Request = ({ readonly template: string } | { readonly source: string }) & {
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
}

export function createEpp({ modulepath = [], factsdir }: Options = {}): Epp {
  const site = new LocalSite({ modulepath, factsdir });
  const fields = (request: Request): Value =>
    fromPlain(Object.fromEntries(Object.entries(request).filter(([, value]) => value !== undefined)));
  return { render: (request) => site.answer(() => ['render', fields(request)]) };
}
