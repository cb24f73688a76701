import { isClassicMerge } from '../../runtime/classic-merges.ts';
import type { DataContext } from '../../runtime/data.ts';
import type { Render } from '../../runtime/render.ts';
import { EppError, fail } from '../../syntax/diagnostic.ts';
import { budget } from '../../values/budget.ts';
import { EMPTY_HASH, Hash } from '../../values/hash.ts';
import { isList, type Value } from '../../values/value.ts';
import { findCiphertext } from './ciphertext.ts';
import type { Level } from './config.ts';
import { convert } from './convert.ts';
import { copyOf } from './copy.ts';
import type { DataFile, Entry } from './data-file.ts';
import { Interpolation } from './interpolation.ts';
import { dig, moduleOf, splitKey } from './keys.ts';
import { HASH, mergeOver, type Strategy, strategyOf } from './merge.ts';
import { NodeFiles } from './node-files.ts';
import { checkOptions, LookupOptions, OPTIONS_KEY } from './options.ts';
import type { Layer, Store } from './store.ts';

const NO_OPTIONS = new LookupOptions(EMPTY_HASH);

/** One key's way through the layers. */
interface Query {
  readonly key: string;
  readonly strategy: Strategy;
  readonly context: DataContext;
  /** Gathers the files that have the key. */
  readonly files: string[];
}

/** The look-ups of one render. */
export class Search {
  readonly #store: Store;
  readonly #files: NodeFiles;
  readonly #options = new Map<Layer | readonly Level[] | undefined, LookupOptions>();
  readonly #active: string[] = [];
  /** The entries whose own arrays and hashes this render already has. */
  readonly #given = new Set<Entry>();
  #metCiphertext = false;

  constructor(store: Store, render: Render) {
    this.#store = store;
    this.#files = new NodeFiles(store, render);
  }

  lookup(key: string, merge: Value, context: DataContext): Value | undefined {
    const value = this.#guarded(key, merge, context);
    if (this.#metCiphertext) findCiphertext(value ?? null)?.refuse(`The value of '${key}'`);
    return value;
  }

  #guarded(key: string, merge: Value, context: DataContext): Value | undefined {
    if (this.#active.includes(key)) {
      fail('recursive-lookup', `Hiera keys interpolate one another: ${[...this.#active, key].join(' -> ')}`);
    }
    budget.step();
    budget.enter();
    this.#active.push(key);
    try {
      return this.#find(key, merge, context);
    } finally {
      this.#active.pop();
      budget.leave();
    }
  }

  #find(dotted: string, merge: Value, context: DataContext): Value | undefined {
    const path = splitKey(dotted);
    const key = path.root;
    if (key === OPTIONS_KEY) return undefined;
    const name = isClassicMerge(merge) && !this.#store.siteLayers.environment ? undefined : moduleOf(key);
    const module = name === undefined ? undefined : this.#store.moduleLayer(name);
    const options = this.#optionsOf(module, context, (query) => this.#inLayers(module, query)).for(key);
    const files: string[] = [];
    const strategy = strategyOf(merge ?? options?.get('merge') ?? null);
    let value = dig(this.#inLayers(module, { key, strategy, context, files }), path);
    if (value === undefined && module?.config.defaultHierarchy.length) {
      files.length = 0;
      value = dig(this.#inDefaults(module, key, context, files), path);
    }
    context.render.observer?.dataKey(dotted, value === undefined ? [] : files);
    const conversion = options?.get('convert_to') ?? null;
    if (value === undefined || conversion === null || (this.#metCiphertext && findCiphertext(value))) return value;
    return convert(dotted, value, conversion, context.render);
  }

  #optionsOf(
    owner: Layer | readonly Level[] | undefined,
    context: DataContext,
    find: (query: Query) => Value | undefined,
  ): LookupOptions {
    let options = this.#options.get(owner);
    if (!options) {
      // A look-up that the options themselves interpolate goes without options.
      this.#options.set(owner, NO_OPTIONS);
      try {
        const entries = find({ key: OPTIONS_KEY, strategy: HASH, context, files: [] });
        options = entries instanceof Hash ? new LookupOptions(entries) : NO_OPTIONS;
      } finally {
        this.#options.delete(owner);
      }
      this.#options.set(owner, options);
    }
    return options;
  }

  #inLayers(module: Layer | undefined, query: Query): Value | undefined {
    const { global, environment } = this.#store.siteLayers;
    // A layer that is absent still counts as a place to look.
    return mergeOver(
      [global, environment, module],
      query.strategy,
      (layer) => layer && this.#inHierarchy(layer, layer.config.hierarchy, query),
    );
  }

  /** A default_hierarchy is merged only as its own lookup_options say. */
  #inDefaults(module: Layer, key: string, context: DataContext, files: string[]): Value | undefined {
    const hierarchy = module.config.defaultHierarchy;
    const find = (query: Query): Value | undefined => this.#inHierarchy(module, hierarchy, query);
    const merge = this.#optionsOf(hierarchy, context, find).for(key)?.get('merge') ?? null;
    return find({ key, strategy: strategyOf(merge), context, files });
  }

  #inHierarchy(layer: Layer, hierarchy: readonly Level[], query: Query): Value | undefined {
    const { key, strategy, context } = query;
    const inFile = (file: DataFile | undefined): Value | undefined => {
      const entry = file?.entries.get(key);
      if (!file || !entry) return undefined;
      query.files.push(file.path);
      const value = this.#valueOf(entry, file, query);
      if (key !== OPTIONS_KEY) return value;
      checkOptions(value, file, layer.module);
      return value ?? undefined;
    };
    return mergeOver(this.#files.of(layer, hierarchy, context), strategy, ({ files, warning }) => {
      if (warning && key !== OPTIONS_KEY) this.#files.warn('hiera-backend', warning);
      return mergeOver(files, strategy, inFile);
    });
  }

  #valueOf(entry: Entry, file: DataFile, { key, context }: Query): Value {
    if (entry.flaw) file.refuse([key], entry.flaw.message, entry.flaw.hint);
    if (entry.hasCiphertext) this.#metCiphertext = true;
    if (!entry.needsInterpolation) return key === OPTIONS_KEY ? entry.value : this.#unshared(entry);
    const interpolation = new Interpolation({
      variable: (name) => this.#variable(name, context),
      lookup: (other) => this.#guarded(other, null, context),
    });
    try {
      return interpolation.of(entry.value);
    } catch (error) {
      if (error instanceof EppError && !error.place && error.code !== 'limit') {
        file.refuse([key], error.message, error.hint, error.code);
      }
      throw error;
    }
  }

  #unshared(entry: Entry): Value {
    const { value } = entry;
    if (!isList(value) && !(value instanceof Hash)) return value;
    if (!this.#given.has(entry)) {
      this.#given.add(entry);
      return value;
    }
    if (isList(value)) budget.reserveElements(value.length);
    return copyOf(value);
  }

  #variable(name: string, context: DataContext): Value | undefined {
    const value = context.variable(name);
    if (value === undefined && context.render.strictness.strictVariables) {
      fail('invalid-hiera-data', `Hiera data interpolates $${name}, but there is no such variable`);
    }
    return value;
  }
}
