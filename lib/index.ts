import { declareHostFunctions, type HostFunction } from './engine/host-functions.ts';
import type { Answer } from './engine/request.ts';
import { privateKeysIn } from './environment/hiera/eyaml/pkcs7.ts';
import { fromPlain, toPlain } from './formats/plain.ts';
import { LocalSite } from './stores/local/local-site.ts';
import type { Diagnostic } from './syntax/diagnostic.ts';
import type { Limits } from './values/limits.ts';
import { Float } from './values/numbers.ts';
import { Sensitive } from './values/sensitive.ts';
import type { Value } from './values/value.ts';

export type { Explanation } from './engine/explain/recorder.ts';
export type { Answer, Diagnostic, HostFunction, Limits };

export interface Options {
  /** Folders that hold the default environment's modules, in place of its own. */
  readonly modulepath?: readonly string[];
  /** Folders that hold environments, as r10k lays them out. */
  readonly environmentpath?: readonly string[];
  /** For a request that names none. `'production'` by default. */
  readonly environment?: string;
  /** The hiera.yaml of Hiera's global layer. */
  readonly hieraConfig?: string;
  /** The private key for Hiera's eyaml values: the text of one or more PEM files. */
  readonly eyamlKey?: string;
  /** Folders of Puppet-language functions that replace Ruby or built-in ones. */
  readonly overlay?: readonly string[];
  /** Synchronous functions that templates may call, by name. They win over all others. */
  readonly functions?: Readonly<Record<string, HostFunction>>;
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
export type Subject = ({ readonly template: string } | { readonly source: string }) & {
  /** One of those under `environmentpath`. */
  readonly environment?: string;
};

export type Request = Subject & {
  /** Data, or Puppet source that gives a Hash, such as `{ratio => 2.0}`. */
  readonly values?: Data | string;
  /** Whose facts to read from `factsdir`. */
  readonly node?: string;
  /** Laid over the node's facts. */
  readonly facts?: Data;
  /** Laid over the node's `$trusted`. Its `certname` also gives `hostname` and `domain`. */
  readonly trusted?: Data;
  /** `$server_facts`, whose entries are top-scope variables too. */
  readonly server_facts?: Data;
  /** Evaluated first, so that their variables exist. */
  readonly classes?: readonly string[];
  /** Asks for an account of where the render's values came from. */
  readonly explain?: boolean;
};

export type DumpRequest = Subject & { readonly format?: 'old' | 'pn' | 'json'; readonly pretty?: boolean };

/** An answer that has `output` exactly when it is `ok`. */
export type TextAnswer = Answer & ({ ok: true; output: string } | { ok: false; output?: undefined });

/** Its fields are laid over what `factsdir` has of the node. */
export type CompileRequest = Pick<Request, 'node' | 'facts' | 'trusted' | 'server_facts' | 'environment'> & {
  /** As a classifier gives them: their names, or each one's parameters (or null) by its name. */
  readonly classes?: readonly string[] | Data;
  /** A classifier's top-scope variables. They win over facts. */
  readonly parameters?: Data;
  /** Puppet source to use in place of the environment's main manifest. */
  readonly manifest?: string;
};

interface Resource {
  type: string;
  title: string;
  /** Null, rather than false, for a resource that `create_resources` made, as in Puppet. */
  exported: boolean | null;
  /** In Puppet's rich-data form, without those that are undef. */
  parameters: Record<string, unknown>;
  /** The parameters whose values are secrets. */
  sensitive_parameters: string[];
  tags: string[];
  file?: string;
  line?: number;
}

/** It has its bytes as `content` (UTF-8) or `base64`, or else the reason why they are `unknown`. */
type ManagedFile = { path: string; resource: string; sensitive: boolean } & (
  | { content: string; base64?: undefined; unknown?: undefined }
  | { content?: undefined; base64: string; unknown?: undefined }
  | { content?: undefined; base64?: undefined; unknown: string }
);

type Catalog = { resources: Resource[]; files: ManagedFile[] };

/** It has `resources` and `files` exactly when it is `ok`. */
export type CompileAnswer = { diagnostics: Diagnostic[] } & (
  | ({ ok: true } & Catalog)
  | { ok: false; resources?: undefined; files?: undefined }
);

/** Keeps what it has compiled, so make one and use it for many requests. A failure is an answer, never a throw. */
export interface Epp {
  render(request: Request): TextAnswer;
  validate(request: Subject): Answer;
  dump(request: DumpRequest): TextAnswer;
  /** What `validate` finds, and likely mistakes besides. `ok` is false only with an error. */
  lint(request: Subject): Answer;
  /** Evaluates a node's manifests as Puppet does, for its resources and files. */
  compile(request: CompileRequest): CompileAnswer;
}

type Expectation = readonly [description: string, isMet: (value: unknown) => boolean];

const TEXT: Expectation = ['a string', (value) => typeof value === 'string'];
const OBJECT: Expectation = ['an object', (value) => typeof value === 'object' && value !== null];
const FOLDERS: Expectation = ['an array of folders', (value) => Array.isArray(value) && value.every(TEXT[1])];
const OPTIONS: Readonly<Record<keyof Options, Expectation>> = {
  modulepath: FOLDERS,
  environmentpath: FOLDERS,
  environment: TEXT,
  hieraConfig: TEXT,
  eyamlKey: ['the text of an RSA private key in PEM, without a passphrase', isPrivateKey],
  overlay: FOLDERS,
  functions: OBJECT,
  factsdir: TEXT,
  strict: ["'off', 'warning' or 'error'", (value) => value === 'off' || value === 'warning' || value === 'error'],
  strictVariables: ['true or false', (value) => typeof value === 'boolean'],
  limits: OBJECT,
};

/** Throws if an option is unknown or malformed, since that is a mistake in the calling program. */
export function createEpp(options: Options = {}): Epp {
  checkOptions(options);
  const { strict = 'error', strictVariables = true, functions = {}, ...rest } = options;
  const site = new LocalSite({ ...rest, strictness: { strict, strictVariables } }, declareHostFunctions(functions));
  const answering = (action: string) => (request: Subject) => site.answer(() => [action, fieldsOf(request)]);
  return {
    render: answering('render') as Epp['render'],
    validate: answering('validate'),
    dump: answering('dump') as Epp['dump'],
    lint: answering('lint'),
    compile(request) {
      const reply = site.compile(
        () => fieldsOf(request),
        (lists) => lists(toPlain) as Catalog,
      );
      return reply.ok ? { ok: true, ...reply.catalog, diagnostics: reply.diagnostics } : reply;
    },
  };
}

/** A Float, for a whole number that would otherwise be taken for an Integer. */
export function float(value: number): unknown {
  return new Float(value);
}

/** Marks data as Sensitive, in a request or in what a function returns. */
export function sensitive(data: unknown): unknown {
  return new Sensitive(fromPlain(data));
}

/** The data inside a Sensitive argument of a function. Anything else is returned as it is. */
export function unwrap(argument: unknown): unknown {
  return argument instanceof Sensitive ? toPlain(argument.unwrap()) : argument;
}

function checkOptions(options: Options): void {
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(OPTIONS, name)) {
      throw new TypeError(`'${name}' is not an option. The options are ${Object.keys(OPTIONS).join(', ')}`);
    }
    const [description, isMet] = OPTIONS[name as keyof Options];
    if (value !== undefined && !isMet(value)) throw new TypeError(`The option '${name}' must be ${description}`);
  }
}

function isPrivateKey(value: unknown): boolean {
  try {
    return typeof value === 'string' && privateKeysIn(value).length > 0;
  } catch {
    return false;
  }
}

function fieldsOf(request: Subject | CompileRequest): Value {
  return fromPlain(Object.fromEntries(Object.entries(request).filter(([, value]) => value !== undefined)));
}
