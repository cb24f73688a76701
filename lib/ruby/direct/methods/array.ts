import { budget } from '../../../values/budget.ts';
import { isList, type List, type Value } from '../../../values/value.ts';
import { decline } from '../decline.ts';
import { asIndex, asKey, asList, asString, classOf, compare, equals, isTrue, joined, toS } from '../objects.ts';
import { type Block, type BlockMethods, type Methods, sliceOf } from './table.ts';

/** Those that a Hash has too, for its pairs. */
export const ENUMERABLE_METHODS: Methods<List> = {
  'any?/0': (list) => charged(list).some(isTrue),
  'count/0': (list) => list.length,
  'first/0': (list) => list[0] ?? null,
  'sort/0': (list) => charged(list).toSorted(compare),
  'to_a/0': (list) => list,
};

export const ENUMERABLE_BLOCK_METHODS: BlockMethods<List> = {
  'all?/0': (list, block) => list.every(passes(block)),
  'any?/0': (list, block) => list.some(passes(block)),
  'collect/0': (list, block) => list.map((item) => block(item)),
  'count/0': (list, block) => list.filter(passes(block)).length,
  'find/0': (list, block) => list.find(passes(block)) ?? null,
  'map/0': (list, block) => list.map((item) => block(item)),
  'sort_by/0': sortBy,
};

export const ARRAY_METHODS: Methods<List> = {
  ...ENUMERABLE_METHODS,
  '+/1': (list, other) => {
    budget.reserveElements(list.length + asList(other).length);
    return [...list, ...asList(other)];
  },
  '-/1': (list, other) => {
    const unwanted = new Set(charged(asList(other)).map(asKey));
    return charged(list).filter((item) => !unwanted.has(asKey(item)));
  },
  '[]/1': (list, at) => (typeof at === 'number' ? (list.at(asIndex(at)) ?? null) : sliceOf(charged(list), at)),
  '[]/2': (list, start, count) => sliceOf(charged(list), start, count),
  'compact/0': (list) => charged(list).filter((item) => item !== null),
  'dup/0': (list) => charged(list).slice(),
  'empty?/0': (list) => list.length === 0,
  'flatten/0': (list) => flattenInto([], list),
  'include?/1': (list, wanted) => list.some((item) => equals(item, wanted)),
  'join/0': (list) => join(list, ''),
  'join/1': (list, separator) => join(list, asString(separator)),
  'last/0': (list) => list.at(-1) ?? null,
  'length/0': (list) => list.length,
  'max/0': (list) => list.toSorted(compare).at(-1) ?? null,
  'min/0': (list) => list.toSorted(compare)[0] ?? null,
  'reverse/0': (list) => charged(list).toReversed(),
  'size/0': (list) => list.length,
  'uniq/0': (list) => [...new Set(charged(list).map(asKey))],
};

export const ARRAY_BLOCK_METHODS: BlockMethods<List> = {
  ...ENUMERABLE_BLOCK_METHODS,
  'each/0': (list, block) => {
    for (const item of list) block(item);
    return list;
  },
  'each_with_index/0': (list, block) => {
    for (let at = 0; at < list.length; at++) block(list[at], at);
    return list;
  },
  'reject/0': (list, block) => list.filter((item) => !isTrue(block(item))),
  'select/0': (list, block) => list.filter(passes(block)),
};

export function charged<Item>(list: readonly Item[]): readonly Item[] {
  budget.step(list.length >> 2);
  return list;
}

function passes(block: Block): (item: Value) => boolean {
  return (item) => isTrue(block(item));
}

function join(list: List, separator: string): string {
  return joined(list, (item) => (isList(item) ? join(item, separator) : toS(item)), separator);
}

function flattenInto(flat: Value[], list: List): List {
  budget.step(1 + list.length);
  budget.reserveElements(list.length, flat.length);
  for (const item of list) {
    if (classOf(item) === 'Array') flattenInto(flat, asList(item));
    else flat.push(item);
  }
  return flat;
}

function sortBy(list: List, block: Block): List {
  const keyed = list.map((item) => [block(item), item]);
  return keyed.sort(([one], [other]) => compare(one, other) || decline('a tie in sort_by')).map(([, item]) => item);
}
