import { budget } from '../budget.ts';
import type { Regexp } from './regexp.ts';

/** Ruby's `String#split` on a pattern: groups become fields too, and empty fields at the end are dropped. */
export function splitOn(text: string, pattern: Regexp): string[] {
  const fields: string[] = [];
  let start = 0;
  for (const found of pattern.findAll(text)) {
    if (found[0] === '' && found.index === start) continue;
    fields.push(text.slice(start, found.index));
    for (const group of found.slice(1)) if (group !== undefined) fields.push(group);
    start = found.index + found[0].length;
  }
  fields.push(text.slice(start));
  while (fields.at(-1) === '') fields.pop();
  budget.reserveElements(fields.length);
  return fields;
}
