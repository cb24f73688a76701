import { budget } from './budget.ts';
import { foldAsciiCase } from './characters.ts';
import { Hash } from './hash.ts';
import { compareNumbers, isNumeric } from './numbers.ts';
import { RichValue } from './rich.ts';
import { isList, type Value } from './value.ts';

type Equality = (left: Value, right: Value) => boolean;

/** Puppet's `==`: strings ignore the case of A to Z, and `1 == 1.0`. */
export function equals(left: Value, right: Value): boolean {
  if (typeof left !== 'string') return nonStringEquals(left, right, equals);
  if (left === right) return true;
  if (typeof right !== 'string' || left.length !== right.length) return false;
  budget.scan(left);
  // The two cases of a letter differ in one bit, so most strings are told apart without folding them.
  for (let at = 0; at < left.length; at++)
    if ((left.charCodeAt(at) | 0x20) !== (right.charCodeAt(at) | 0x20)) return false;
  return foldAsciiCase(left) === foldAsciiCase(right);
}

/** Ruby's `==`, which most functions use: as `equals`, but case matters. */
export function exactlyEquals(left: Value, right: Value): boolean {
  return typeof left === 'string' ? left === right : nonStringEquals(left, right, exactlyEquals);
}

function nonStringEquals(left: Value, right: Value, same: Equality): boolean {
  if (typeof left === 'number' && typeof right === 'number') return left === right;
  if (left === null || typeof left === 'boolean') return left === right;
  if (isNumeric(left)) {
    if (isNumeric(right)) return compareNumbers(left, right) === 0;
    return right instanceof RichValue && right.equals(left);
  }
  if (left === right) return true;
  if (isList(left)) {
    if (!isList(right) || left.length !== right.length) return false;
    budget.step(left.length);
    return left.every((item, index) => same(item, right[index]));
  }
  if (left instanceof Hash) {
    if (!(right instanceof Hash) || left.size !== right.size) return false;
    budget.step(left.size);
    return left.entries().every(([key, item]) => {
      const other = right.get(key);
      return other !== undefined && same(item, other);
    });
  }
  return left instanceof RichValue && left.equals(right);
}
