import { budget } from '../../../values/budget.ts';
import { Float } from '../../../values/numbers.ts';
import type { List, Value } from '../../../values/value.ts';
import { decline } from '../decline.ts';
import { asInteger, Range } from '../objects.ts';
import type { Methods } from './table.ts';

type Numeric = number | Float;

export const NUMBER_METHODS: Methods<Numeric> = {
  '+/1': (left, right) => resultOf(left, right, amount(left) + amount(right)),
  '-/1': (left, right) => resultOf(left, right, amount(left) - amount(right)),
  '*/1': (left, right) => resultOf(left, right, amount(left) * amount(right)),
  '//1': (left, right) =>
    typeof left === 'number' && typeof right === 'number'
      ? whole(whole(left - modulo(left, right)) / right)
      : resultOf(left, right, amount(left) / amount(right)),
  '%/1': (left, right) => modulo(asInteger(left), asInteger(right)),
  '</1': (left, right) => amount(left) < amount(right),
  '<=/1': (left, right) => amount(left) <= amount(right),
  '>/1': (left, right) => amount(left) > amount(right),
  '>=/1': (left, right) => amount(left) >= amount(right),
  '../1': (first, last) => new Range(asInteger(first), asInteger(last), false),
  '.../1': (first, last) => new Range(asInteger(first), asInteger(last), true),
  'ceil/0': (number) => whole(Math.ceil(amount(number))),
  'floor/0': (number) => whole(Math.floor(amount(number))),
  'round/0': (number) => whole(Math.sign(amount(number)) * Math.round(Math.abs(amount(number)))),
  'to_f/0': (number) => new Float(amount(number)),
  'to_i/0': (number) => whole(Math.trunc(amount(number))),
};

export function elementsOf({ first, last, excludesLast }: Range): List {
  const length = Math.max(last - first + (excludesLast ? 0 : 1), 0);
  // Ruby would not make the Array.
  if (length > Math.min(2 ** 16, budget.limits.collectionSize)) decline('a long range');
  budget.reserveElements(length);
  return Array.from({ length }, (_, at) => first + at);
}

function amount(value: Value): number {
  return value instanceof Float ? value.value : asInteger(value);
}

/** Adding zero turns -0 into 0. */
function whole(number: number): number {
  return Number.isSafeInteger(number) ? number + 0 : decline('a large Integer, or a division by zero');
}

function resultOf(left: Value, right: Value, result: number): Numeric {
  if (typeof left === 'number' && typeof right === 'number') return whole(result);
  return Number.isFinite(result) && result !== 0 ? new Float(result) : decline('a Float that is zero or infinite');
}

/** It has the sign of the divisor. */
function modulo(left: number, right: number): number {
  const rest = whole(left % right);
  return rest !== 0 && rest < 0 !== right < 0 ? rest + right : rest;
}
