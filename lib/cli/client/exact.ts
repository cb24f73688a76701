import { writeJson } from '../../formats/json/write.ts';
import { beyondJson } from '../../service/beyond-json.ts';
import { fail } from '../../syntax/diagnostic.ts';
import type { Value } from '../../values/value.ts';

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
