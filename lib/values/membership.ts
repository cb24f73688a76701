// Asking many times whether a value is in a list, without a scan for each question.
import { budget } from './budget.ts';
import { exactlyEquals } from './equality.ts';
import { Hash, identityOf } from './hash.ts';
import { isNumeric, toNumber } from './numbers.ts';
import { RichValue } from './rich.ts';
import { TimeValue } from './time/values.ts';
import { isList, isPrimitive, type List, type Value } from './value.ts';

/** The distinct elements as the keys of a hash, so `1` is not `1.0`. */
export function setOf(list: List): Hash {
  budget.step(list.length);
  const set = new Hash();
  for (const element of list) set.set(element, true);
  return set;
}

function holdsTime(value: Value): boolean {
  if (isPrimitive(value)) return false;
  budget.step();
  if (value instanceof Hash) return value.values().some(holdsTime);
  return isList(value) ? value.some(holdsTime) : value instanceof TimeValue;
}

/** A text that equal values share, unless one holds a time, which may equal a number. Unequal ones may share it too. */
function bucketOf(value: Value): string {
  budget.step();
  if (isNumeric(value)) return String(toNumber(value));
  if (value instanceof RichValue) return value.typeName;
  if (isList(value)) return budget.text(`[${value.map(bucketOf).join()}]`);
  if (!(value instanceof Hash)) return identityOf(value);
  const entries = value.entries().map(([key, item]) => `${identityOf(key)}:${bucketOf(item)}`);
  return budget.text(`{${entries.sort().join()}}`);
}

/** Makes a test of whether a value equals any of these, where `1` does equal `1.0`. */
export function equalsAnyOf(list: List): (value: Value) => boolean {
  const buckets = new Map<string, Value[]>();
  const timed = list.filter(holdsTime);
  for (const element of list) {
    const key = bucketOf(element);
    const bucket = buckets.get(key);
    if (bucket) bucket.push(element);
    else buckets.set(key, [element]);
  }
  return (value) => {
    const same = (element: Value): boolean => {
      budget.step();
      return exactlyEquals(value, element);
    };
    return holdsTime(value) ? list.some(same) : timed.some(same) || (buckets.get(bucketOf(value))?.some(same) ?? false);
  };
}
