import { writeJson } from '../../formats/json/write.ts';
import { fail } from '../../syntax/diagnostic.ts';
import { Hash } from '../../values/hash.ts';
import { Float } from '../../values/numbers.ts';
import { isList, type Value } from '../../values/value.ts';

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

/** JSON that the service reads back as the same value. What would arrive changed is refused. */
export function exactJson(value: Value): string {
  const path = beyondJson(value);
  if (!path) return writeJson(value);
  return fail(
    'not-serializable',
    `'${path.join('.')}' has a key that is not a string, or a value that JSON has no form for`,
    'The service takes JSON. Put that key or value in quotes.',
  );
}
