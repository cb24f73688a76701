import { EppError, fail } from '../syntax/diagnostic.ts';
import { ResourceType } from '../types/index.ts';
import { budget } from '../values/budget.ts';
import { flattened } from '../values/flatten.ts';
import { toText } from '../values/text.ts';
import type { Value } from '../values/value.ts';
import type { ResourceSchema } from './model.ts';
import { nameIn, type ResourceName } from './references.ts';
import { at, type Resource } from './resource.ts';

interface OfOneType {
  schema: ResourceSchema;
  readonly byName: Map<string, Resource>;
}

/** A catalog's resources in order, and by every name that finds them: title, alias and namevars. */
export class ResourceTable {
  readonly all: Resource[] = [];
  readonly #types = new Map<string, OfOneType>();

  /** Fails if one of its names is taken. */
  add(resource: Resource): void {
    if (this.all.length >= budget.limits.resources) budget.exceeded('resources', 'The catalog has too many resources');
    budget.step(8);
    const ofType = this.#types.get(resource.type) ?? this.#addType(resource);
    const { byName } = ofType;
    claim(byName, resource.title, resource);
    resource.index = this.all.push(resource) - 1;
    ofType.schema = resource.schema;
    const aliases = resource.value('alias');
    if (aliases !== undefined) {
      for (const alias of flattened([aliases])) if (alias !== null) claim(byName, toText(alias), resource);
    }
    if (!resource.schema.isomorphic) return;
    const identity = identityOf(resource.schema, resource.title, (name) => resource.value(name));
    if (identity === undefined)
      fail('bad-title', `The title of ${resource.reference} has a form that its type refuses`);
    if (identity !== resource.title) claim(byName, identity, resource);
  }

  find([type, title]: ResourceName): Resource | undefined {
    const ofType = this.#types.get(type);
    const found = ofType?.byName.get(title);
    if (found || !ofType) return found;
    const identity = identityOf(ofType.schema, title, () => undefined);
    return identity === undefined ? undefined : ofType.byName.get(identity);
  }

  /** A type with no title finds all of its resources. */
  findAll(reference: Value): Resource[] {
    if (reference instanceof ResourceType && reference.title === undefined) {
      budget.step(this.all.length >> 4);
      return this.all.filter(({ type }) => type === reference.name);
    }
    const found = this.find(nameIn(reference));
    return found ? [found] : [];
  }

  #addType({ type, schema }: Resource): OfOneType {
    const ofType = { schema, byName: new Map() };
    this.#types.set(type, ofType);
    return ofType;
  }
}

function claim(byName: Map<string, Resource>, name: string, resource: Resource): void {
  const holder = byName.get(name);
  if (holder && holder !== resource) throw duplicate(resource, holder, name);
  byName.set(name, resource);
}

/** The values of its namevars, as one text. */
function identityOf(
  { namevars, parseTitle }: ResourceSchema,
  title: string,
  given: (parameter: string) => Value | undefined,
): string | undefined {
  const fromTitle = parseTitle(title);
  if (!fromTitle) return undefined;
  const namevarValue = (namevar: string): Value => given(namevar) ?? fromTitle.get(namevar) ?? null;
  if (namevars.length <= 1) return toText(namevarValue(namevars[0] ?? 'name') ?? given('name') ?? title);
  return namevars.map((namevar) => toText(namevarValue(namevar) ?? (namevar === 'name' ? title : null))).join('\0');
}

function duplicate(resource: Resource, holder: Resource, name: string): EppError {
  if (resource.kind === 'class' && holder.title === resource.title) {
    const message = `The class ${resource.title.toLowerCase()} is already declared${at(holder.cause)}`;
    const hint = 'A declaration with parameters must be the first. Use include, and put the values in Hiera.';
    return new EppError('duplicate-class', message, { hint, place: resource.cause });
  }
  const shared = name.split('\0').filter(Boolean).join(', ');
  const message =
    holder.title === resource.title
      ? `${resource.reference} is already declared${at(holder.cause)}`
      : `${resource.reference} and ${holder.reference}, declared${at(holder.cause)}, both have the name '${shared}'`;
  const hint = 'Declare it once, or make it virtual and realize it wherever it is needed.';
  return new EppError('duplicate-resource', message, { hint, place: resource.cause });
}
