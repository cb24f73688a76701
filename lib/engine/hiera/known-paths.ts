import type { Config, Level } from './config.ts';
import { variablesIn } from './interpolation.ts';
import { type DottedKey, dig, splitKey } from './keys.ts';
import { locate, type Surroundings } from './locations.ts';

/** Beyond this many, a level is likely one with a file for each node, where remembering gains nothing. */
const MOST_A_LEVEL = 256;
const LONGEST_VALUE = 256;

interface Known {
  readonly variables: readonly DottedKey[];
  readonly paths: Map<string, string[]>;
}

/** Remembers where levels lead for given facts, since working a path out safely costs more than the look-up. */
export class KnownPaths {
  readonly #levels = new Map<Level, Known>();

  locate(config: Config, level: Level, around: Surroundings): string[] {
    if (level.isGlob || level.mapping) return locate(config, level, around);
    const known = this.#levels.get(level);
    const key = known && keyOf(known.variables, around);
    const remembered = key === undefined ? undefined : known?.paths.get(key);
    if (remembered) return remembered;
    const paths = locate(config, level, around);
    // With no path skipped, there was no warning to repeat, and every variable was read without a fault.
    if (paths.length === 0 || paths.length < level.patterns.length) return paths;
    if (!known) {
      const variables = [level.datadir, ...level.patterns].flatMap(variablesIn).map(splitKey);
      this.#levels.set(level, { variables, paths: new Map() });
    } else if (key !== undefined && known.paths.size < MOST_A_LEVEL) known.paths.set(key, paths);
    return paths;
  }
}

/** Undefined unless each variable is plain text, which interpolates nothing in its turn. */
function keyOf(variables: readonly DottedKey[], around: Surroundings): string | undefined {
  let key = '';
  for (const variable of variables) {
    const value = dig(around.variable(variable.root), variable);
    if (typeof value !== 'string' || value.length > LONGEST_VALUE || value.includes('%{')) return undefined;
    key += `${value.length}:${value}`;
  }
  return key;
}
