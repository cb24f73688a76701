import type { Call, FunctionDeclaration } from '../../../runtime/declaration.ts';
import { Hash } from '../../../values/hash.ts';
import { isTruthy, type List, type Value } from '../../../values/value.ts';
import { ELEMENT_BLOCK, groupPositions, listOf, throughBlock, turnsOf } from './walking.ts';

function groupBy({ block }: Call, collection: Value): Value {
  const { length, at, run } = turnsOf(collection, block, !block.accepts(1));
  const { keys, groups } = groupPositions(length, run);
  return new Hash(
    [...keys],
    groups.map((group) => group.map((index) => at(index))),
  );
}

function partition({ block }: Call, collection: Value): Value {
  const { length, at, run } = turnsOf(collection, block, !block.accepts(1));
  const chosen: Value[] = [];
  const others: Value[] = [];
  for (let index = 0; index < length; index++) (isTruthy(run(index)) ? chosen : others).push(at(index));
  return [chosen, others];
}

function distinct(list: List, keyOf: (value: Value) => Value): List {
  if (list.length < 2) return list.slice();
  return groupPositions(list.length, (index) => keyOf(list[index])).groups.map(([first]) => list[first]);
}

/** Keys that share a value become one key, an array; its value is the array of their distinct values. */
function uniqueOfHash(call: Call, hash: Hash): Value {
  const keyOf = throughBlock(call);
  const keys = hash.keys();
  const values = hash.values();
  const { groups } = groupPositions(hash.size, (index) => keyOf(values[index]));
  const pick = (list: List, group: number[]): List => group.map((index) => list[index]);
  return Hash.from(groups.map((group) => [pick(keys, group), distinct(pick(values, group), (value) => value)]));
}

const KEY_BLOCK = { arity: [1], optional: true };

export const GROUPING_FUNCTIONS: readonly FunctionDeclaration[] = [
  {
    name: 'group_by',
    summary: "Gathers the elements into a hash of arrays, under a lambda's result for each.",
    example: ['[1, 2, 3].group_by |$n| { $n % 2 }', '{1 => [1, 3], 0 => [2]}'],
    overloads: [
      { parameters: ['Collection collection'], block: ELEMENT_BLOCK, returns: 'Hash[Any, Array]', body: groupBy },
    ],
  },
  {
    name: 'partition',
    summary: 'Gives two arrays: the elements for which a lambda holds, and the others.',
    example: ['[1, 2, 3].partition |$n| { $n > 1 }', '[[2, 3], [1]]'],
    overloads: [
      { parameters: ['Collection collection'], block: ELEMENT_BLOCK, returns: 'Tuple[Array, Array]', body: partition },
    ],
  },
  {
    name: 'unique',
    summary:
      'Drops repeated elements or characters. With a lambda, elements count as equal if it gives the same result ' +
      'for them.',
    example: ['[1, 2, 1].unique', '[1, 2]'],
    overloads: [
      {
        parameters: ['String text'],
        block: KEY_BLOCK,
        returns: 'String',
        body: (call, text: string) => distinct(listOf(text), throughBlock(call)).join(''),
      },
      { parameters: ['Hash hash'], block: KEY_BLOCK, returns: 'Hash[Array, Array]', body: uniqueOfHash },
      {
        parameters: ['Iterable iterable'],
        block: KEY_BLOCK,
        returns: 'Array',
        body: (call, iterable: Value) => distinct(listOf(iterable), throughBlock(call)),
      },
    ],
  },
];
