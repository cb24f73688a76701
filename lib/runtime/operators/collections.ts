import type { ArithmeticOperator } from '../../syntax/ast.ts';
import { fail } from '../../syntax/diagnostic.ts';
import { budget } from '../../values/budget.ts';
import { exactlyEquals } from '../../values/equality.ts';
import { Hash } from '../../values/hash.ts';
import { equalsAnyOf } from '../../values/membership.ts';
import { describeKind } from '../../values/text.ts';
import { isList, type List, type Value } from '../../values/value.ts';

/** Up to this many, comparing with each is quicker than sorting them into buckets. */
const FEW_TO_REMOVE = 16;

export function combineArray(operator: ArithmeticOperator, left: List, right: Value): List {
  if (operator === '-') return without(left, asElements(right));
  if (operator !== '+' && operator !== '<<') fail('wrong-operand', `'${operator}' doesn't apply to an Array`);
  const added = operator === '+' ? asElements(right) : [right];
  budget.reserveElements(left.length + added.length);
  return left.concat(added);
}

export function combineHash(operator: ArithmeticOperator, left: Hash, right: Value): Hash {
  budget.reserveElements(left.size);
  if (operator === '+') return left.merge(asHash(right));
  if (operator !== '-') refuseForHash(operator);
  const removed = right instanceof Hash ? right : Hash.from(asElements(right).map((key) => [key, null]));
  return left.filter((key) => !removed.has(key));
}

/** What `+` or `<<` adds to a collection, as a collection of the same kind. */
export function additionTo(operator: '+' | '<<', left: List | Hash, right: Value): List | Hash {
  if (isList(left)) return operator === '+' ? asElements(right) : [right];
  return operator === '+' ? asHash(right) : refuseForHash(operator);
}

/** Changes a collection that nothing else has seen. */
export function extend(unseen: List | Hash, added: List | Hash): void {
  if (isList(unseen)) {
    const elements = added as List;
    budget.reserveElements(elements.length, unseen.length);
    for (const element of elements) (unseen as Value[]).push(element);
  } else {
    unseen.setAll(added as Hash);
    budget.reserveElements((added as Hash).size, unseen.size - (added as Hash).size);
  }
}

function refuseForHash(operator: ArithmeticOperator): never {
  return fail('wrong-operand', `'${operator}' doesn't apply to a Hash`);
}

function asElements(value: Value): List {
  if (isList(value)) return value;
  return value instanceof Hash ? value.entries() : [value];
}

function without(list: List, removed: List): List {
  const strings = new Set<Value>(removed.filter((value) => typeof value === 'string'));
  const others = removed.filter((value) => typeof value !== 'string');
  const isOther =
    others.length > FEW_TO_REMOVE
      ? equalsAnyOf(others)
      : (value: Value): boolean => {
          budget.step(others.length);
          return others.some((other) => exactlyEquals(value, other));
        };
  return list.filter((value) => !(typeof value === 'string' ? strings.has(value) : isOther(value)));
}

/** A Hash, an array of pairs, or an array of keys and values in turn. */
function asHash(value: Value): Hash {
  if (value instanceof Hash) return value;
  if (!isList(value))
    fail('wrong-operand', `Only a Hash or an Array can be added to a Hash, not ${describeKind(value)}`);
  if (value.every(isList)) {
    if (value.some((pair) => pair.length < 1 || pair.length > 2)) {
      fail('wrong-operand', 'Each array that is added to a Hash must be a [key, value] pair');
    }
    return Hash.from(value.map((pair) => [pair[0], pair[1] ?? null]));
  }
  if (value.length % 2 !== 0) fail('wrong-operand', 'The array that is added to a Hash has a key without a value');
  const hash = new Hash();
  for (let index = 0; index < value.length; index += 2) hash.set(value[index], value[index + 1]);
  return hash;
}
