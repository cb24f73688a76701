import type { Value } from '../values/value.ts';
import type { Render } from './render.ts';

/** Who is asking Hiera. */
export interface DataContext {
  readonly render: Render;
  /** For interpolation: a variable as the asker sees it, by its name without `$`. */
  variable(name: string): Value | undefined;
}

/** An environment's Hiera data. */
export interface Data {
  /** Undefined when no layer has the key. `merge` is as `lookup()` takes it; undef leaves it to `lookup_options`. */
  lookup(key: string, merge: Value, context: DataContext): Value | undefined;
}
