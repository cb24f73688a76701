import type { Attributes } from '../runtime/declarations.ts';
import type { Render } from '../runtime/render.ts';
import { EppError } from '../syntax/diagnostic.ts';
import type { Place } from '../syntax/source.ts';
import { exactlyEquals } from '../values/equality.ts';
import { flattened } from '../values/flatten.ts';
import type { Value } from '../values/value.ts';
import type { Author, Container, Definitions, Setting } from './model.ts';
import { asParameter, type ResourceName, referenceTo } from './references.ts';
import { at, type Resource } from './resource.ts';
import type { ResourceTable } from './resource-table.ts';

/** New values for a resource, from `File['/a'] { … }` or from a collector. */
export interface Override {
  readonly settings: ReadonlyMap<string, Setting & { readonly appends?: boolean }>;
  readonly container: Container<Resource>;
  readonly place: Place;
}

export function overrideOf(attributes: Attributes, container: Container<Resource>, place: Place): Override {
  const { author } = container;
  const settings = [...attributes].map(
    ([name, given]) => [name, { ...given, value: asParameter(given.value as Value), author }] as const,
  );
  return { settings: new Map(settings), container, place };
}

/** The defaults for a type that hold in a container. The nearest wins, and the farthest come first. */
export function defaultsFor(
  type: string,
  container: Container<Resource> | undefined,
): Map<string, Setting> | undefined {
  if (!container) return undefined;
  const outer = defaultsFor(type, container.parent);
  const own = container.defaults?.get(type);
  return outer && own ? new Map([...outer, ...own]) : (own ?? outer);
}

function isDefault(type: string, name: string, value: Setting['value'], container?: Container<Resource>): boolean {
  if (!container) return false;
  const own = container.defaults?.get(type)?.get(name);
  return (own && exactlyEquals(own.value as Value, value as Value)) || isDefault(type, name, value, container.parent);
}

/** Decides who may change a declared resource, and keeps the overrides of resources that aren't declared yet. */
export class Overrides {
  readonly #render: Render;
  readonly #definitions: Definitions;
  readonly #waiting = new Map<string, Override[]>();
  /** In Puppet, code whose collector has changed a resource may from then on override anything. */
  readonly #unrestricted = new Set<Author>();

  constructor(render: Render, definitions: Definitions) {
    this.#render = render;
    this.#definitions = definitions;
  }

  /** Gives the resource if it was changed now. */
  add(name: ResourceName, override: Override, table: ResourceTable): Resource | undefined {
    const resource = table.find(name);
    if (resource) this.#apply(resource, override);
    else this.#waiting.set(referenceTo(name), [...(this.#waiting.get(referenceTo(name)) ?? []), override]);
    return resource;
  }

  /** A collector's override brings the defaults that hold where it is written. */
  applyCollected(resource: Resource, override: Override): void {
    this.#unrestricted.add(override.container.author);
    const defaults = [...(defaultsFor(resource.type, override.container) ?? [])];
    const settings = new Map([...override.settings, ...defaults.filter(([name]) => !override.settings.has(name))]);
    this.#apply(resource, { ...override, settings });
  }

  applyWaiting(resource: Resource): void {
    if (this.#waiting.size === 0) return;
    for (const override of this.#waiting.get(resource.reference) ?? []) this.#apply(resource, override);
    this.#waiting.delete(resource.reference);
  }

  refuseUnused(): void {
    for (const [reference, [{ place, container }]] of this.#waiting) {
      const error = new EppError('missing-resource', `${reference} is overridden, but never declared`, { place });
      throw container.resource.traced(error);
    }
  }

  #apply(resource: Resource, { settings, container, place }: Override): void {
    const refuse = (message: string, where = place): never => {
      const hint = 'Override it in a class that inherits that one, or with a collector.';
      throw new EppError('illegal-override', message, { place: where, hint });
    };
    if (container.author !== resource.author && !this.#inherits(container.author, resource.author)) {
      refuse(`${resource.reference} can't be overridden here, since other code declares it${at(resource.cause)}`);
    }
    if (resource.evaluated) {
      const message = `${resource.reference}, declared${at(resource.cause)}, has been evaluated, so an override is too late`;
      this.#render.objectTo(place, 'late-override', message);
    }
    this.#render.observer?.influenced?.(resource, container.resource);
    for (const [name, setting] of settings) {
      const current = resource.settings.get(name);
      if (current && isDefault(resource.type, name, setting.value, resource.container)) continue;
      if (current && !this.#mayReplace(resource, name, current, setting)) {
        refuse(`The parameter '${name}' of ${resource.reference} is already set${at(current.place)}`, setting.place);
      }
      const both = current && setting.appends && flattened([current.value as Value, setting.value as Value]);
      resource.set(name, both ? { ...setting, value: both } : setting);
    }
  }

  #mayReplace({ type, container }: Resource, name: string, current: Setting, { author }: Setting): boolean {
    if (this.#inherits(author, current.author)) return true;
    return author === current.author && isDefault(type, name, current.value, container);
  }

  #inherits(author: Author, ancestor: Author): boolean {
    if (this.#unrestricted.has(author)) return true;
    if (author?.parent === undefined) return false;
    const parent = this.#definitions.class(author.parent);
    return parent === ancestor || this.#inherits(parent, ancestor);
  }
}
