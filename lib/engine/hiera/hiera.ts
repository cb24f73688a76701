import type { Data, DataContext } from '../../runtime/data.ts';
import type { Render } from '../../runtime/render.ts';
import type { Value } from '../../values/value.ts';
import type { ModulePath } from '../module-path.ts';
import { Search } from './search.ts';
import { type HieraLocations, Store } from './store.ts';

export type { HieraLocations };

/** Hiera 5 for one environment. It lasts as long as the files are unchanged, and serves many renders. */
export class Hiera implements Data {
  readonly #store: Store;
  readonly #searches = new WeakMap<Render, Search>();

  constructor(modulePath: ModulePath, locations: HieraLocations) {
    this.#store = new Store(modulePath, locations);
  }

  lookup(key: string, merge: Value, context: DataContext): Value | undefined {
    let search = this.#searches.get(context.render);
    if (!search) {
      search = new Search(this.#store, context.render);
      this.#searches.set(context.render, search);
    }
    return search.lookup(key, merge, context);
  }
}
