import type { DataContext } from '../../runtime/data.ts';
import type { Render } from '../../runtime/render.ts';
import { isReservedVariable } from '../../runtime/top-scope.ts';
import { withoutLeadingColons } from '../../syntax/names.ts';
import type { Value } from '../../values/value.ts';
import type { Level } from './config.ts';
import { type DataFile, isKnownBackend, NOT_A_HASH } from './data-file.ts';
import type { Surroundings } from './locations.ts';
import type { Layer, Store } from './store.ts';

export interface LevelFiles {
  /** One for each path, undefined where there is no file. */
  readonly files: readonly (DataFile | undefined)[];
  /** For a backend that we lack. */
  readonly warning: string | undefined;
}

interface Resolved {
  readonly levels: readonly LevelFiles[];
  /** The variables that the paths used, and that the next asker may see differently. */
  readonly variables: readonly (readonly [string, Value | undefined])[];
}

/** The files that each hierarchy comes to in one render. */
export class NodeFiles {
  readonly #store: Store;
  readonly #render: Render;
  readonly #resolved = new Map<readonly Level[], Resolved>();
  #warned: Set<string> | undefined;

  constructor(store: Store, render: Render) {
    this.#store = store;
    this.#render = render;
  }

  of(layer: Layer, hierarchy: readonly Level[], context: DataContext): readonly LevelFiles[] {
    let resolved = this.#resolved.get(hierarchy);
    if (!resolved?.variables.every(([name, value]) => context.variable(name) === value)) {
      resolved = this.#resolve(layer, hierarchy, context);
      this.#resolved.set(hierarchy, resolved);
    }
    return resolved.levels;
  }

  /** Once a render. */
  warn(code: string, message: string): void {
    this.#warned ??= new Set();
    if (this.#warned.has(message)) return;
    this.#warned.add(message);
    this.#render.log(undefined, 'warning', code, message);
  }

  #resolve({ config, bounds }: Layer, hierarchy: readonly Level[], context: DataContext): Resolved {
    const variables = new Map<string, Value | undefined>();
    const around: Surroundings = {
      files: this.#store.files,
      bounds,
      warn: (code, message) => this.warn(code, message),
      variable: (name) => {
        const value = context.variable(name);
        if (!isReservedVariable(withoutLeadingColons(name))) variables.set(name, value);
        // Unlike Puppet 7, Puppet 8 goes on even under strict settings.
        if (value === undefined && this.#render.strictness.strict !== 'off') {
          this.warn('hiera-path', `${config.path} interpolates $${name}, but there is no such variable`);
        }
        return value;
      },
    };
    const paths = hierarchy.map((level) => this.#store.paths.locate(config, level, around));
    this.#store.files.expect?.(paths.flat());
    const levels = hierarchy.map(({ name, backend }, index) => ({
      files: paths[index].map((path) => this.#read(path, backend)),
      warning: isKnownBackend(backend)
        ? undefined
        : `The level '${name}' in ${config.path} uses ${backend}, which eppic lacks, so Puppet may find other values`,
    }));
    return { levels, variables: [...variables] };
  }

  #read(path: string, backend: string): DataFile | undefined {
    const file = this.#store.dataFile(path, backend);
    if (file && !file.isHash) {
      if (this.#render.strictness.strict === 'error') file.refuse([], NOT_A_HASH);
      this.warn('invalid-hiera-data', `${NOT_A_HASH}, so ${path} is skipped`);
    }
    for (const { code, message, line } of file?.doubts ?? []) this.warn(code, `${path}:${line}: ${message}`);
    return file;
  }
}
