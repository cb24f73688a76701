import type { CompiledCatalog } from '../catalog/compiled-catalog.ts';
import type { ExposedParameters } from '../catalog/exposed-parameters.ts';
import type { ManagedFile } from '../catalog/files/managed-files.ts';
import type { Provenance } from '../catalog/files/provenance.ts';
import type { ValuesSource } from '../environment/loading/loader.ts';
import type { ModuleFiles } from '../runtime/declaration.ts';
import type { Diagnostic } from '../syntax/diagnostic.ts';
import type { ExposedSecrets } from '../values/exposed-secrets.ts';
import type { Hash } from '../values/hash.ts';
import type { List } from '../values/value.ts';
import type { Explanation, Recorder } from './explain/recorder.ts';

export type { ValuesSource };

/** A module reference such as `ntp/ntp.conf.epp`, or inline text with a name for messages. */
export type Subject = { readonly template: string } | { readonly source: string; readonly name?: string };

/** A request with its node already looked up and its JSON already turned into values. */
export type RenderRequest = TemplateRequest & NodeRequest;

export type TemplateRequest = Subject & {
  /** Merged in order, so that later ones win. */
  readonly values?: readonly (Hash | ValuesSource)[];
};

/** The part of a request that a node's templates can share. */
export type NodeRequest = {
  /** The name that `$trusted` is made from. Without it, the `clientcert` fact is used. */
  readonly node?: string;
  readonly facts?: Hash;
  /** Laid over `$trusted`. Its `certname` also gives `hostname` and `domain`. */
  readonly trusted?: Hash;
  /** `$server_facts`, whose entries are top-scope variables too. */
  readonly serverFacts?: Hash;
  /** Evaluated first, so that their variables exist. */
  readonly classes?: readonly string[];
  /** Adds `explanation` to the answer. */
  readonly explain?: boolean;
  /** For a caller that wants the reads themselves. It must be new, and made from `facts`. */
  readonly recorder?: Recorder;
};

/** What a node must not choose for itself. */
export interface Classification {
  /** Laid over the node's `$trusted`. */
  readonly trusted?: Hash;
  /** A list of names, or each class's parameters by its name. */
  readonly classes?: List | Hash;
  /** Top-scope variables. */
  readonly parameters?: Hash;
  readonly environment?: string;
}

export interface Answer {
  ok: boolean;
  /** The exact text. Absent on failure. */
  output?: string;
  /** The output holds a Sensitive value, printed or serialized, so it is a secret. */
  sensitive: boolean;
  diagnostics: Diagnostic[];
  /** What was read, up to the failure if there was one. Present when the request has `explain`. */
  explanation?: Explanation;
}

/** A request to compile, with its node already looked up and its classification already laid under its own fields. */
export interface CompileRequest extends Pick<RenderRequest, 'node' | 'facts' | 'trusted' | 'serverFacts' | 'recorder'> {
  /** As a classifier gives them: a list of names, or each class's parameters (or undef) by its name. */
  readonly classes?: List | Hash;
  /** A classifier's top-scope variables, which win over facts. */
  readonly parameters?: Hash;
  /** Puppet source to use in place of the environment's main manifest. */
  readonly manifest?: string;
  /** What messages and places call it. */
  readonly manifestName?: string;
}

export interface CompileAnswer {
  ok: boolean;
  /** Absent on failure: there is never part of a catalog. */
  catalog?: CompiledCatalog;
  files?: readonly ManagedFile[];
  /** Secrets in resources, besides their `sensitiveParameters`. No report may show them. */
  exposedParameters?: ExposedParameters;
  /** The secrets that became plain text, for whoever shows a value that is in no resource. */
  secrets?: ExposedSecrets;
  /** Which templates made each of `files`. */
  provenance?: Provenance;
  /** It asked PuppetDB, so the same code and facts may give another catalog later. */
  usedPuppetDb?: true;
  /** Where the sources of `files` are. */
  modules?: ModuleFiles;
  diagnostics: Diagnostic[];
}
