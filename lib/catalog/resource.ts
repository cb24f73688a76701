import { type DeclaredResource, Pending } from '../runtime/declarations.ts';
import { attempt } from '../runtime/errors.ts';
import { EppError, locate } from '../syntax/diagnostic.ts';
import type { Place } from '../syntax/source.ts';
import { flattened } from '../values/flatten.ts';
import { Sensitive } from '../values/sensitive.ts';
import { isList, type Value } from '../values/value.ts';
import { METAPARAMETERS } from './built-in-types.ts';
import type { CatalogResource, ResourceKind } from './compiled-catalog.ts';
import type { Author, Container, Definition, ResourceSchema, Setting } from './model.ts';
import { isValidTag, Tags, tagsIn } from './tags.ts';

export const RELATIONSHIPS: readonly string[] = ['before', 'notify', 'require', 'subscribe'];

const NO_PARAMETERS: ReadonlyMap<string, Value> = new Map();

/** A resource while its catalog is being compiled. */
export class Resource implements CatalogResource, DeclaredResource {
  readonly type: string;
  readonly title: string;
  readonly reference: string;
  readonly kind: ResourceKind;
  readonly schema: ResourceSchema;
  /** Of a class, node or defined type. */
  definition: Definition | undefined;
  /** Where it was declared. Only the main stage and the main class have none. */
  container: Container<Resource> | undefined;
  /** Whose code may override it without inheriting. */
  author: Author | undefined;
  place: Place | undefined;
  /** Unlike `place`, an `include` counts. */
  cause: Place | undefined;
  /** Its position in the catalog. */
  index = 0;
  virtual = false;
  exported = false;
  isCollectedExport = false;
  /** The other node that exported it. */
  exporter: string | undefined;
  isCreated = false;
  evaluated = false;
  readonly settings = new Map<string, Setting>();
  /** The ends of containment edges. A class may have several containers. */
  readonly containers: Resource[] = [];
  readonly contents: Resource[] = [];
  /** What its body declared. */
  readonly declared: Resource[] = [];
  parameters: ReadonlyMap<string, Value> = NO_PARAMETERS;
  sensitiveParameters: readonly string[] = [];
  #tags: Tags | undefined;

  constructor(type: string, title: string, kind: ResourceKind, schema: ResourceSchema) {
    this.type = type;
    this.title = title;
    this.reference = `${type}[${title}]`;
    this.kind = kind;
    this.schema = schema;
  }

  get declarer(): Resource | undefined {
    return this.container?.resource;
  }

  /** Without those that it has only through its declarer. */
  get ownTags(): Tags {
    if (!this.#tags) {
      this.#tags = new Tags();
      this.#tags.add(this.type);
      if (this.container && isValidTag(this.title)) this.#tags.add(this.title);
    }
    return this.#tags;
  }

  get tags(): readonly string[] {
    return this.ownTags.list;
  }

  hasTag(tag: string): boolean {
    return this.ownTags.has(tag) || this.declarer?.hasTag(tag) === true;
  }

  /** A `*` is what is left of a hash of attributes that could not be computed. */
  value(parameter: string): Value | undefined {
    const value = (this.settings.get(parameter) ?? this.settings.get('*'))?.value;
    return value instanceof Pending ? value.get() : value;
  }

  parameterNames(): string[] {
    return [...this.settings.keys()];
  }

  accepts(parameter: string): boolean {
    return (this.schema.parameters?.has(parameter) ?? true) || parameter === 'name' || METAPARAMETERS.has(parameter);
  }

  placeOf(parameter: string): Place | undefined {
    return this.settings.get(parameter)?.place;
  }

  set(parameter: string, setting: Setting): void {
    this.settings.set(parameter, setting);
    if (parameter !== 'tag') return;
    const { value, place = this.cause } = setting;
    if (value instanceof Pending) return;
    for (const tag of place ? attempt(place, tagsIn, value) : tagsIn(value)) this.ownTags.add(tag);
  }

  /** Gives `parameters` and `sensitiveParameters` their final values. */
  seal(): void {
    const parameters = new Map<string, Value>();
    const sensitive: string[] = [];
    for (const [name, setting] of this.settings) {
      let value = setting.value as Value;
      if (value instanceof Sensitive) {
        sensitive.push(name);
        value = value.unwrap();
      }
      if (isList(value) && RELATIONSHIPS.includes(name)) {
        value = flattened([value, setting.chained ?? []]).filter((each) => each !== null);
      }
      if (value !== null) parameters.set(name, value);
    }
    this.parameters = parameters;
    this.sensitiveParameters = sensitive;
  }

  /** For a failure that is found after the code that declared it has ended: adds how that code was reached. */
  traced(error: unknown): unknown {
    if (!(error instanceof EppError)) return error;
    for (let link: Resource | undefined = this; link; link = link.declarer) {
      if (!link.cause || link.cause === error.place) continue;
      if (error.place) error.trace.push(link.cause);
      else error.place = link.cause;
    }
    return error;
  }
}

/** ` at file:line`, for the other of two places that a message is about. */
export function at(place: Place | undefined): string {
  if (!place) return '';
  const { file, line } = locate(place);
  return ` at ${file}:${line}`;
}
