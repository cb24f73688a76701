import type { Call, Overload } from '../../../runtime/declaration.ts';
import { fail } from '../../../syntax/diagnostic.ts';
import { budget } from '../../../values/budget.ts';
import { Hash } from '../../../values/hash.ts';
import { isNumeric } from '../../../values/numbers.ts';
import { Sequence } from '../../../values/sequence.ts';
import { describeKind } from '../../../values/text.ts';
import { isList, type Value } from '../../../values/value.ts';

type Change = (text: string) => string;

/** For a function that changes a string, or each string in a flat collection, and leaves numbers alone. */
export function flatOverloads(change: Change): Overload[] {
  const body = (call: Call, items: Value): Value => {
    if (isList(items)) {
      // Puppet infers one element type for the whole array, and that of a mixture fits neither choice.
      if (items.some(isNumeric) && !items.every(isNumeric)) {
        fail('wrong-arguments', `${call.name}() takes an array of strings or of numbers, not a mixture`);
      }
      return items.map((item) => changeScalar(call, item, change));
    }
    if (!(items instanceof Sequence)) return refuse(call, items);
    budget.reserveElements(items.length);
    return Array.from({ length: items.length }, (_, index) => changeScalar(call, items.at(index), change));
  };
  return [
    ...scalarOverloads(change),
    { parameters: ['Iterable[Variant[String, Numeric]] items'], returns: 'Array', body },
  ];
}

/** For a function that changes every string in a structure, hash keys included. */
export function deepOverloads(change: Change): Overload[] {
  const body = (call: Call, value: Value): Value => {
    budget.step();
    if (isList(value)) return value.map((item) => body(call, item));
    if (!(value instanceof Hash)) return changeScalar(call, value, change);
    return Hash.from(value.entries().map(([key, item]) => [body(call, key), body(call, item)]));
  };
  return [
    ...scalarOverloads(change),
    { parameters: ['Array items'], returns: 'Array', body },
    { parameters: ['Hash entries'], returns: 'Hash', body },
  ];
}

function scalarOverloads(change: Change): Overload[] {
  const body = (call: Call, value: Value): Value => changeScalar(call, value, change);
  return [
    { parameters: ['String text'], returns: 'String', body },
    { parameters: ['Numeric number'], returns: 'Numeric', body },
  ];
}

function changeScalar(call: Call, value: Value, change: Change): Value {
  if (typeof value !== 'string') return isNumeric(value) ? value : refuse(call, value);
  return changeText(value, change);
}

export function changeText(text: string, change: Change): string {
  budget.step(1 + (text.length >> 4));
  return budget.text(change(text));
}

function refuse(call: Call, value: Value): never {
  return fail('wrong-arguments', `${call.name}() works on strings and numbers, not on ${describeKind(value)}`);
}
