// Templates spend most of their time in these loops, so Array and Hash each have their own, free of closures.
import type { Call, FunctionDeclaration } from '../../../runtime/declaration.ts';
import { budget } from '../../../values/budget.ts';
import type { Hash } from '../../../values/hash.ts';
import type { Sequence } from '../../../values/sequence.ts';
import { isTruthy, type List, type Value } from '../../../values/value.ts';
import { absorbBreak, ELEMENT_BLOCK, hashOf, sequenceOf, turnsOf, untilBreak } from './walking.ts';

function eachOfList({ block }: Call, list: List): Value {
  try {
    if (block.accepts(2)) for (let index = 0; index < list.length; index++) block.call2(index, list[index]);
    else for (let index = 0; index < list.length; index++) block.call1(list[index]);
  } catch (thrown) {
    absorbBreak(thrown);
  }
  return list;
}

function eachOfHash({ block }: Call, hash: Hash): Value {
  const keys = hash.keys();
  const values = hash.values();
  try {
    if (block.accepts(2)) for (let index = 0; index < keys.length; index++) block.call2(keys[index], values[index]);
    else for (let index = 0; index < keys.length; index++) block.call1([keys[index], values[index]]);
  } catch (thrown) {
    absorbBreak(thrown);
  }
  return hash;
}

function eachOfIterable({ block }: Call, iterable: Value): Value {
  const { length, run } = turnsOf(iterable, block);
  untilBreak(() => {
    for (let index = 0; index < length; index++) run(index);
  });
  return iterable;
}

function mapList({ block }: Call, list: List): Value {
  const results: Value[] = [];
  const indexed = block.accepts(2);
  try {
    for (let index = 0; index < list.length; index++) {
      results.push(indexed ? block.call2(index, list[index]) : block.call1(list[index]));
    }
  } catch (thrown) {
    absorbBreak(thrown);
  }
  return results;
}

function mapHash({ block }: Call, hash: Hash): Value {
  const keys = hash.keys();
  const values = hash.values();
  const results: Value[] = [];
  const keyed = block.accepts(2);
  try {
    for (let index = 0; index < keys.length; index++) {
      results.push(keyed ? block.call2(keys[index], values[index]) : block.call1([keys[index], values[index]]));
    }
  } catch (thrown) {
    absorbBreak(thrown);
  }
  return results;
}

function mapIterable({ block }: Call, iterable: Value): Value {
  const { length, run } = turnsOf(iterable, block);
  const results: Value[] = [];
  untilBreak(() => {
    for (let index = 0; index < length; index++) append(results, run(index));
  });
  return results;
}

function filterList({ block }: Call, list: List): Value {
  const kept: Value[] = [];
  const indexed = block.accepts(2);
  try {
    for (let index = 0; index < list.length; index++) {
      if (isTruthy(indexed ? block.call2(index, list[index]) : block.call1(list[index]))) kept.push(list[index]);
    }
  } catch (thrown) {
    absorbBreak(thrown);
  }
  return kept;
}

/** As in Puppet, `break()` passes through this one to the iteration around it. */
function filterHash({ block }: Call, hash: Hash): Value {
  const keyed = block.accepts(2);
  return hash.filter((key, value) => isTruthy(keyed ? block.call2(key, value) : block.call1([key, value])));
}

function filterIterable({ block }: Call, iterable: Value): Value {
  const { length, at, run } = turnsOf(iterable, block);
  const kept: Value[] = [];
  untilBreak(() => {
    for (let index = 0; index < length; index++) if (isTruthy(run(index))) append(kept, at(index));
  });
  return kept;
}

/** A range may be far longer than any array, and `break()` may end it early, so its results are charged singly. */
function append(list: Value[], value: Value): void {
  if (list.push(value) > budget.limits.collectionSize) budget.reserveElements(list.length);
}

function reduceList({ block }: Call, list: List, start?: Value): Value {
  let memo = start === undefined ? (list[0] ?? null) : start;
  try {
    for (let index = start === undefined ? 1 : 0; index < list.length; index++) memo = block.call2(memo, list[index]);
  } catch (thrown) {
    absorbBreak(thrown);
  }
  return memo;
}

function reduceIterable({ block }: Call, iterable: Value, start?: Value): Value {
  const { length, at } = sequenceOf(iterable);
  if (length === 0) return start ?? null;
  let memo = start === undefined ? at(0) : start;
  try {
    for (let index = start === undefined ? 1 : 0; index < length; index++) memo = block.call2(memo, at(index));
  } catch (thrown) {
    absorbBreak(thrown);
  }
  return memo;
}

export const ITERATION_FUNCTIONS: readonly FunctionDeclaration[] = [
  {
    name: 'each',
    summary: 'Runs a lambda for every element, and gives back what it iterated over.',
    example: ['[80, 443].each |$port| { $port }', '[80, 443]'],
    overloads: [
      { parameters: ['Array array'], block: ELEMENT_BLOCK, returns: 'Array', body: eachOfList },
      { parameters: ['Hash hash'], block: ELEMENT_BLOCK, returns: 'Hash', body: eachOfHash },
      { parameters: ['Iterable iterable'], block: ELEMENT_BLOCK, returns: 'Iterable', body: eachOfIterable },
    ],
  },
  {
    name: 'map',
    summary: "Gives an array of a lambda's results for every element.",
    example: ['[1, 2].map |$n| { $n * 10 }', '[10, 20]'],
    overloads: [
      { parameters: ['Array array'], block: ELEMENT_BLOCK, returns: 'Array', body: mapList },
      { parameters: ['Hash hash'], block: ELEMENT_BLOCK, returns: 'Array', body: mapHash },
      { parameters: ['Iterable iterable'], block: ELEMENT_BLOCK, returns: 'Array', body: mapIterable },
    ],
  },
  {
    name: 'filter',
    summary: 'Keeps the elements for which a lambda gives neither false nor undef.',
    example: ['[22, 80, 8080].filter |$port| { $port < 1024 }', '[22, 80]'],
    overloads: [
      { parameters: ['Array array'], block: ELEMENT_BLOCK, returns: 'Array', body: filterList },
      { parameters: ['Hash hash'], block: ELEMENT_BLOCK, returns: 'Hash', body: filterHash },
      {
        parameters: ['Iterator iterator'],
        block: ELEMENT_BLOCK,
        returns: 'Variant[Array, Hash]',
        body: (call, iterator: Sequence) =>
          iterator.pairs ? filterHash(call, hashOf(iterator)) : filterIterable(call, iterator),
      },
      { parameters: ['Iterable iterable'], block: ELEMENT_BLOCK, returns: 'Array', body: filterIterable },
    ],
  },
  {
    name: 'reduce',
    summary: 'Folds the elements into one value, beginning with a start value or else the first element.',
    example: ['[1, 2, 3].reduce |$sum, $n| { $sum + $n }', '6'],
    overloads: [
      { parameters: ['Array array', 'Any start?'], block: { arity: [2] }, returns: 'Any', body: reduceList },
      { parameters: ['Iterable iterable', 'Any start?'], block: { arity: [2] }, returns: 'Any', body: reduceIterable },
    ],
  },
];
