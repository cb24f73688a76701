import type { Diagnostic } from '../syntax/diagnostic.ts';
import type { Hash } from '../values/hash.ts';

/** A module reference such as `ntp/ntp.conf.epp`, or inline text with a name for messages. */
export type Subject = { readonly template: string } | { readonly source: string; readonly name?: string };

/** Puppet source that gives a Hash or undef, and may set variables. */
export interface ValuesSource {
  readonly name: string;
  readonly text: string;
}

/** A request with its node already looked up and its JSON already turned into values. */
export type RenderRequest = Subject & {
  /** Merged in order, so that later ones win. */
  readonly values?: readonly (Hash | ValuesSource)[];
  /** The name that `$trusted` is made from. Without it, the `clientcert` fact is used. */
  readonly node?: string;
  readonly facts?: Hash;
};

export interface Answer {
  ok: boolean;
  /** The exact text. Absent on failure. */
  output?: string;
  /** The template printed a Sensitive value, so the output is a secret. */
  sensitive: boolean;
  diagnostics: Diagnostic[];
}
