import type { Query } from '../runtime/declarations.ts';
import { EppError } from '../syntax/diagnostic.ts';
import type { Place } from '../syntax/source.ts';
import { budget } from '../values/budget.ts';
import { RichValue } from '../values/rich.ts';
import type { List } from '../values/value.ts';
import type { Override, Overrides } from './overrides.ts';
import { matches, requirementOf, textsOf } from './query.ts';
import { type ResourceName, referenceTo } from './references.ts';
import type { Resource } from './resource.ts';
import type { ResourceTable } from './resource-table.ts';

let collectorCount = 0;

/** `File <| … |>` or `File <<| … |>>`. It goes on collecting until the compile ends. */
export class Collector extends RichValue {
  readonly typeName = 'Collector';
  readonly type: string;
  readonly query: Query | undefined;
  readonly override: Override | undefined;
  readonly declarer: Resource;
  readonly collected = new Set<Resource>();
  /** The operand before it in a chain, which takes its place if it collects nothing. */
  previous: List = [];
  /** How many of its candidates it has seen. */
  seen = 0;
  /** Only `<<| |>>` has this. It adds other nodes' exports to the catalog, and gives those that are new to it. */
  importExports: (() => Resource[]) | undefined;
  hasImported = false;
  readonly #id = collectorCount++;

  constructor(type: string, query: Query | undefined, override: Override | undefined, declarer: Resource) {
    super();
    this.declarer = declarer;
    this.type = type;
    this.query = query;
    this.override = override;
  }

  toText(): string {
    return `Catalog-Collector[${this.type}]`;
  }

  override identity(): string {
    return `${this.#id}`;
  }
}

/** One call of `realize`. */
interface Realization {
  wanted: readonly ResourceName[];
  readonly place: Place;
  readonly declarer: Resource;
}

/**
 * One type's resources, each again whenever it changes, so that a collector need only look at what is new. They are
 * also listed by the attributes that queries name, or many collectors over many resources would take quadratic time.
 */
class Candidates {
  readonly changes: Resource[] = [];
  readonly #indexes = new Map<string, { seen: number; byText: Map<string, Resource[]> }>();

  for(query: Query | undefined): readonly Resource[] {
    const [attribute, text] = requirementOf(query) ?? [];
    if (attribute === undefined || text === undefined) return this.changes;
    const index = this.#indexes.get(attribute) ?? { seen: 0, byText: new Map<string, Resource[]>() };
    this.#indexes.set(attribute, index);
    for (; index.seen < this.changes.length; index.seen++) {
      const resource = this.changes[index.seen];
      for (const each of textsOf(resource, attribute)) {
        budget.step();
        const listed = index.byText.get(each);
        if (listed) listed.push(resource);
        else index.byText.set(each, [resource]);
      }
    }
    return index.byText.get(text) ?? [];
  }
}

/** The collectors and `realize` calls of one compile. */
export class Collectors {
  readonly #table: ResourceTable;
  readonly #overrides: Overrides;
  readonly #onRealized: (resource: Resource, realizer: Resource) => void;
  readonly #candidates = new Map<string, Candidates>();
  #active: (Collector | Realization)[] = [];

  constructor(
    table: ResourceTable,
    overrides: Overrides,
    onRealized: (resource: Resource, realizer: Resource) => void,
  ) {
    this.#table = table;
    this.#overrides = overrides;
    this.#onRealized = onRealized;
  }

  add(collector: Collector | Realization): void {
    this.#active.push(collector);
  }

  /** Notes that a resource is new, or has other parameters. */
  changed(resource: Resource): void {
    let candidates = this.#candidates.get(resource.type);
    if (!candidates) {
      candidates = new Candidates();
      this.#candidates.set(resource.type, candidates);
    }
    candidates.changes.push(resource);
  }

  /** Its tags are also those of all that its code has declared. */
  retagged(resource: Resource): void {
    budget.step();
    this.changed(resource);
    for (const each of resource.declared) this.retagged(each);
  }

  /** Gives each a turn, in order. True if any found something new. */
  run(): boolean {
    let found = false;
    for (const each of this.#active) {
      budget.step();
      found = (each instanceof Collector ? this.#collect(each) : this.#realize(each)) || found;
    }
    this.#active = this.#active.filter((each) => each instanceof Collector || each.wanted.length > 0);
    return found;
  }

  refuseUnrealized(): void {
    for (const each of this.#active) {
      if (each instanceof Collector) continue;
      const message = `${referenceTo(each.wanted[0])} is realized, but never declared`;
      throw each.declarer.traced(new EppError('missing-resource', message, { place: each.place }));
    }
  }

  #collect(collector: Collector): boolean {
    const { query, collected, override, importExports } = collector;
    const imported = importExports && !collector.hasImported ? importExports() : [];
    collector.hasImported = true;
    const candidates = this.#candidates.get(collector.type)?.for(query) ?? [];
    if (collector.seen === candidates.length && imported.length === 0) return false;
    const fresh = [...new Set(candidates.slice(collector.seen))];
    collector.seen = candidates.length;
    budget.step(fresh.length);
    const eligible = importExports ? fresh.filter(({ exported }) => exported) : fresh;
    const found = eligible.filter((each) => !collected.has(each) && (!query || matches(each, query))).concat(imported);
    for (const resource of found.sort((a, b) => a.index - b.index)) {
      collected.add(resource);
      this.#makeReal(resource, collector.declarer);
      if (!override) continue;
      try {
        this.#overrides.applyCollected(resource, override);
      } catch (error) {
        throw override.container.resource.traced(error);
      }
      this.retagged(resource);
    }
    return found.length > 0;
  }

  #realize(realization: Realization): boolean {
    const before = realization.wanted.length;
    realization.wanted = realization.wanted.filter((name) => {
      const resource = name[0] === 'Class' ? undefined : this.#table.find(name);
      if (resource) this.#makeReal(resource, realization.declarer);
      return !resource;
    });
    return realization.wanted.length < before;
  }

  #makeReal(resource: Resource, realizer: Resource): void {
    if (!resource.virtual) return;
    resource.virtual = false;
    this.#onRealized(resource, realizer);
  }
}
