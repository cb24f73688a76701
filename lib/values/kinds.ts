// The commonest kinds of value as bits, so that a check against a plain `String` or `Array` needs no call.
import { isList, type Value } from './value.ts';

export const STRING_KIND = 1;
export const BOOLEAN_KIND = 2;
export const LIST_KIND = 4;
const OTHER_KIND = 8;
export const EVERY_KIND: number = STRING_KIND | BOOLEAN_KIND | LIST_KIND | OTHER_KIND;

export function kindOf(value: Value): number {
  if (typeof value === 'string') return STRING_KIND;
  if (typeof value === 'boolean') return BOOLEAN_KIND;
  return isList(value) ? LIST_KIND : OTHER_KIND;
}
