import { Hash } from '../values/hash.ts';
import { Float } from '../values/numbers.ts';
import { isList, type Value } from '../values/value.ts';

/** The path of the first part that JSON would change: YAML has more, such as integer keys, `.inf` and binary. */
export function beyondJson(value: Value, path: readonly string[] = []): readonly string[] | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  if (value instanceof Float) return Number.isFinite(value.value) ? undefined : path;
  if (!isList(value) && !(value instanceof Hash)) return path;
  for (const [key, item] of value.entries()) {
    const found = isList(value) || typeof key === 'string' ? beyondJson(item, [...path, `${key}`]) : path;
    if (found) return found;
  }
  return undefined;
}
