import { fail } from '../../../syntax/diagnostic.ts';
import { elementsOf } from '../../../types/index.ts';
import { Binary } from '../../../values/binary.ts';
import { budget } from '../../../values/budget.ts';
import { Hash } from '../../../values/hash.ts';
import { isList, type List, type Value } from '../../../values/value.ts';
import { badArgument, type Constructor, cannotConvert, flag } from './arguments.ts';

function toList(from: Value, target: string, hint?: string): List {
  return isList(from) ? from : (elementsOf(from) ?? cannotConvert(from, target, hint)).toList();
}

function isPair(value: Value): value is readonly [Value, Value] {
  return isList(value) && value.length === 2;
}

function toHash(from: Value): Hash {
  if (from instanceof Hash) return from;
  const list = toList(from, 'a Hash');
  budget.step(list.length);
  if (list.every(isPair)) return Hash.from(list);
  if (list.length % 2 === 1) cannotConvert(from, 'a Hash', 'Give [key, value] pairs, or an even number of elements');
  const hash = new Hash();
  for (let index = 0; index < list.length; index += 2) hash.set(list[index], list[index + 1]);
  return hash;
}

function byIndex(list: List): Hash {
  return new Hash([...list.keys()], [...list]);
}

/** Builds nested collections from [path, value] pairs, as `tree_each` gives them. */
class TreeBuilder {
  readonly root = new Hash();
  /** The collections made here. Any other is copied before it is changed. */
  readonly #own = new Set<Value>();

  add(path: List, value: Value): void {
    budget.step(path.length + 1);
    if (path.length === 0) {
      const top = isList(value) ? byIndex(value) : value;
      if (!(top instanceof Hash)) badTree();
      for (const [key, item] of top.entries()) this.root.set(key, item);
      return;
    }
    let branch: Hash | Value[] = this.root;
    for (const key of path.slice(0, -1)) {
      const child = this.#changeable(branch instanceof Hash ? branch.get(key) : branch[indexIn(branch, key)]);
      store(branch, key, child);
      branch = child;
    }
    store(branch, path[path.length - 1], value);
  }

  #changeable(node: Value | undefined): Hash | Value[] {
    const found = node === undefined ? new Hash() : node;
    if (!isList(found) && !(found instanceof Hash)) return badTree();
    if (this.#own.has(found)) return found as Hash | Value[];
    const copy = isList(found) ? [...found] : found.mapValues((item) => item);
    this.#own.add(copy);
    return copy;
  }
}

function badTree(): never {
  return fail('bad-conversion', 'A tree needs [path, value] pairs whose paths lead through hashes and arrays');
}

function indexIn(list: List, key: Value): number {
  if (typeof key !== 'number' || key < -list.length) return badTree();
  return key < 0 ? key + list.length : key;
}

function store(branch: Hash | Value[], key: Value, value: Value): void {
  if (branch instanceof Hash) {
    branch.set(key, value);
    return;
  }
  const index = indexIn(branch, key);
  budget.reserveElements(index);
  while (branch.length < index) branch.push(null);
  branch[index] = value;
}

function toTree(from: Value, option: Value): Hash {
  if (option !== 'tree' && option !== 'hash_tree') badArgument('option', "'tree' or 'hash_tree'");
  if (!isList(from) || from.length === 0) badTree();
  const builder = new TreeBuilder();
  for (const entry of from) {
    if (!isPair(entry) || !isList(entry[0])) badTree();
    builder.add(entry[0], option === 'hash_tree' && isList(entry[1]) ? byIndex(entry[1]) : entry[1]);
  }
  return builder.root;
}

const ARRAY: Constructor = {
  parameters: ['from', 'wrap'],
  make: ([from, wrap]) => {
    if (flag('wrap', wrap)) return isList(from) ? from : [from];
    if (from instanceof Binary) {
      budget.reserveElements(from.bytes.length);
      return [...from.bytes];
    }
    return toList(from, 'an Array', 'Array($value, true) wraps any value in an array');
  },
};

const HASH: Constructor = {
  parameters: ['from', 'option'],
  make: ([from, option]) => (option === undefined ? toHash(from) : toTree(from, option)),
};

export const COLLECTION_CONSTRUCTORS: Readonly<Record<string, Constructor>> = {
  Array: ARRAY,
  Tuple: ARRAY,
  Hash: HASH,
  Struct: HASH,
};
