import type { Call, FunctionDeclaration } from '../../../runtime/declaration.ts';
import { fail } from '../../../syntax/diagnostic.ts';
import { budget } from '../../../values/budget.ts';
import { compareStrings, foldAsciiCase } from '../../../values/characters.ts';
import { exactlyEquals } from '../../../values/equality.ts';
import { compareNumbers, isNumeric, type Numeric, toNumber } from '../../../values/numbers.ts';
import { richOrder } from '../../../values/rich.ts';
import { rubyToS } from '../../../values/ruby-text.ts';
import { describeKind, typeNameOf } from '../../../values/text.ts';
import { TimeValue } from '../../../values/time/values.ts';
import { isList, type List, type Value } from '../../../values/value.ts';
import { listOf } from './walking.ts';

type Order = (left: Value, right: Value) => number;

/** Ruby's `<=>`: case matters, arrays go element by element, and other values are in order only with their equals. */
function naturalOrder(left: Value, right: Value): number {
  budget.step();
  if (typeof left === 'string' && typeof right === 'string') return compareStrings(left, right);
  if (isNumeric(left) && isNumeric(right)) return compareNumbers(left, right);
  if (isList(left) && isList(right)) {
    for (let index = 0; index < left.length && index < right.length; index++) {
      const order = naturalOrder(left[index], right[index]);
      if (order !== 0) return order;
    }
    return left.length - right.length;
  }
  const order = richOrder(left, right) ?? (exactlyEquals(left, right) ? 0 : undefined);
  if (order !== undefined) return order;
  return fail(
    'not-comparable',
    `sort() can't compare ${describeKind(left)} with ${describeKind(right)}`,
    'Give it a lambda that compares two elements.',
  );
}

function blockOrder({ block, name }: Call): Order {
  return (left, right) => {
    const order = block.call2(left, right);
    if (isNumeric(order)) return toNumber(order);
    if (order instanceof TimeValue) return toNumber(order.wholeSeconds);
    return fail(
      'not-comparable',
      `The lambda of ${name}() must give a number, but gave ${describeKind(order)}`,
      'compare($a, $b) gives -1, 0 or 1.',
    );
  };
}

/**
 * Compares the same pairs in the same order as Puppet on Linux, which JavaScript's own sort does not. That decides
 * the result when a lambda is no consistent order, as when it never gives 0.
 */
function mergeSorted(list: List, order: Order): List {
  if (list.length < 2) return list.slice();
  const first = mergeSorted(list.slice(0, list.length >> 1), order);
  const second = mergeSorted(list.slice(list.length >> 1), order);
  const merged: Value[] = [];
  let a = 0;
  let b = 0;
  while (a < first.length && b < second.length) merged.push(order(first[a], second[b]) > 0 ? second[b++] : first[a++]);
  return merged.concat(first.slice(a), second.slice(b));
}

function sorted(call: Call, list: List): List {
  return call.hasBlock ? mergeSorted(list, blockOrder(call)) : list.slice().sort(naturalOrder);
}

const NUMBER_LIKE = /^-?\d+(?:[._eE]\d+)?$/;

/** Values of mixed types compare by their texts: as numbers where both read as numbers. */
function textualOrder(left: Value, right: Value): number {
  const texts = [rubyToS(left), rubyToS(right)];
  if (!texts.every((text) => NUMBER_LIKE.test(text))) return compareStrings(texts[0], texts[1]);
  return Number(texts[0].replace('_', '')) - Number(texts[1].replace('_', ''));
}

function areOfOneOrderedType(values: List): boolean {
  return ['SemVer', 'Timestamp', 'Timespan'].some((name) => values.every((value) => typeNameOf(value) === name));
}

function compareRich(_call: Call, left: Value, right: Value): number {
  const order = richOrder(left, right);
  if (order !== undefined) return Math.sign(order);
  return fail('not-comparable', `compare() can't compare ${describeKind(left)} with ${describeKind(right)}`);
}

function extremum(direction: 1 | -1): FunctionDeclaration['overloads'] {
  const body = (call: Call, ...args: Value[]): Value => {
    const values = args.length === 1 && isList(args[0]) ? args[0] : args;
    if (values.length === 0 && call.hasBlock) return null;
    if (values.length === 0) fail('wrong-arguments', `${call.name}() needs at least one value`);
    budget.step(values.length);
    const plainOrder = values.every(isNumeric) || areOfOneOrderedType(values) ? naturalOrder : textualOrder;
    const order = call.hasBlock ? blockOrder(call) : plainOrder;
    return values.reduce((best, value) => (order(value, best) * direction > 0 ? value : best));
  };
  return [
    { parameters: ['Numeric first', 'Numeric ...others'], block: ORDER_BLOCK, returns: 'Numeric', body },
    { parameters: ['String first', 'String ...others'], block: ORDER_BLOCK, returns: 'String', body },
    { parameters: ['Any first', 'Any ...others'], block: ORDER_BLOCK, returns: 'Any', body },
  ];
}

const ORDER_BLOCK = { arity: [2], optional: true };

export const ORDERING_FUNCTIONS: readonly FunctionDeclaration[] = [
  {
    name: 'sort',
    summary: 'Sorts an array, or the characters of a string, in natural order or by a lambda that compares two.',
    example: ["['b', 'a', 'C'].sort", "['C', 'a', 'b']"],
    overloads: [
      { parameters: ['Array array'], block: ORDER_BLOCK, returns: 'Array', body: sorted },
      {
        parameters: ['String text'],
        block: ORDER_BLOCK,
        returns: 'String',
        body: (call, text: string) => sorted(call, listOf(text)).join(''),
      },
    ],
  },
  {
    name: 'compare',
    summary: 'Gives -1, 0 or 1 as the first value is less than, equal to or greater than the second.',
    example: ["compare('a', 'B')", '-1'],
    overloads: [
      {
        parameters: ['Numeric left', 'Numeric right'],
        returns: 'Integer[-1, 1]',
        body: (_call, left: Numeric, right: Numeric) => {
          const order = compareNumbers(left, right);
          return Number.isNaN(order) ? null : order;
        },
      },
      {
        parameters: ['String left', 'String right', 'Boolean ignore_case?'],
        returns: 'Integer[-1, 1]',
        body: (_call, left: string, right: string, ignoreCase: boolean = true) =>
          ignoreCase ? compareStrings(foldAsciiCase(left), foldAsciiCase(right)) : compareStrings(left, right),
      },
      { parameters: ['SemVer left', 'SemVer right'], returns: 'Integer[-1, 1]', body: compareRich },
      {
        parameters: ['Variant[Numeric, Timestamp, Timespan] left', 'Variant[Numeric, Timestamp, Timespan] right'],
        returns: 'Integer[-1, 1]',
        body: compareRich,
      },
    ],
  },
  {
    name: 'min',
    summary: 'Gives the least of its arguments, or of one array.',
    example: ['min(8, 2, 4)', '2'],
    overloads: extremum(-1),
  },
  {
    name: 'max',
    summary: 'Gives the greatest of its arguments, or of one array.',
    example: ['max([8, 2, 4])', '8'],
    overloads: extremum(1),
  },
];
