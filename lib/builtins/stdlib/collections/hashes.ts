import type { Call, FunctionDeclaration } from '../../../runtime/declaration.ts';
import { budget } from '../../../values/budget.ts';
import { Deferred } from '../../../values/deferred.ts';
import { Hash } from '../../../values/hash.ts';
import type { List, Value } from '../../../values/value.ts';
import { sequenceOf, untilBreak } from '../../core/collections/walking.ts';
import { GrowingHash } from './growing-hash.ts';

const isHash = (value: Value): value is Hash => value instanceof Hash;

function merge(_call: Call, ...values: Value[]): Value {
  const hashes = values.filter(isHash);
  budget.reserveElements(hashes.reduce((total, hash) => total + hash.size, 0));
  return Hash.from(hashes.flatMap((hash) => hash.entries()));
}

function mergeTurns({ block }: Call, iterable: Value): Value {
  const { length, at, pairs } = sequenceOf(iterable);
  const takesKey = block.accepts(3);
  const argumentsAt = (index: number): List => {
    if (!takesKey) return [at(index)];
    return pairs ? (at(index) as List) : [index, at(index)];
  };
  const merged = new GrowingHash();
  untilBreak(() => {
    for (let index = 0; index < length; index++) {
      const addition = block.call([merged.snapshot(), ...argumentsAt(index)]);
      if (isHash(addition)) merged.add(addition);
    }
  });
  return Hash.from(merged.snapshot().entries());
}

/** Merges all at once, key by key, so that no part of the result is copied more than once. */
function deepMerged(hashes: readonly Hash[]): Hash {
  if (hashes.length === 1) return hashes[0];
  // For each key: its last value, or the unbroken run of hashes that ends with it.
  const runs = new Hash();
  for (const hash of hashes) {
    budget.step(hash.size);
    for (const [key, value] of hash.entries()) {
      const run = runs.get(key) as Value[] | undefined;
      if (run && isHash(run[0]) && isHash(value)) run.push(value);
      else runs.set(key, [value]);
    }
  }
  budget.reserveElements(runs.size);
  return runs.mapValues((run) => {
    const values = run as List;
    return values.length === 1 ? values[0] : deepMerged(values as Hash[]);
  });
}

function nestedValues(hash: Hash): List {
  const leaves: Value[] = [];
  const pending: Value[] = [hash];
  for (let item = pending.pop(); item !== undefined; item = pending.pop()) {
    if (isHash(item)) {
      const values = item.values();
      budget.step(values.length + 1);
      for (let index = values.length - 1; index >= 0; index--) pending.push(values[index]);
    } else if (leaves.push(item) > budget.limits.collectionSize) {
      budget.reserveElements(leaves.length);
    }
  }
  return leaves;
}

function deferrableEpp(call: Call, template: string, values: Hash): Value {
  const mustWait = nestedValues(values).some((value) => value instanceof Deferred);
  if (!mustWait) return call.callFunction('epp', [template, values]);
  const source = call.callFunction('file', [call.callFunction('find_template', [template])]);
  return new Deferred('inline_epp', [source, values]);
}

const HASH_OR_EMPTY = 'Variant[Hash, String[0, 0]]';

export const HASH_FUNCTIONS: readonly FunctionDeclaration[] = [
  {
    name: 'stdlib::merge',
    aliases: ['merge'],
    summary: 'Merges hashes, or those that a lambda gives for each element; the last value for a key wins.',
    example: ["stdlib::merge({'a' => 1, 'b' => 2}, {'b' => 3})", "{'a' => 1, 'b' => 3}"],
    firstArgument: 'extended',
    overloads: [
      { parameters: ['Variant[Hash[Scalar, Any], Undef, String[0, 0]] ...hashes'], returns: 'Hash', body: merge },
      { parameters: ['Iterable elements'], block: { arity: [2, 3] }, returns: 'Hash', body: mergeTurns },
    ],
  },
  {
    name: 'deep_merge',
    summary: 'Merges hashes, and the hashes inside them; otherwise the last value for a key wins.',
    example: ["deep_merge({'a' => {'x' => 1}}, {'a' => {'y' => 2}})", "{'a' => {'x' => 1, 'y' => 2}}"],
    legacyArguments: true,
    overloads: [
      {
        parameters: [`${HASH_OR_EMPTY} first`, `${HASH_OR_EMPTY} second`, `${HASH_OR_EMPTY} ...others`],
        returns: 'Hash',
        body: (_call, ...values: Value[]) => deepMerged(values.filter(isHash)),
      },
    ],
  },
  {
    name: 'stdlib::nested_values',
    aliases: ['nested_values'],
    summary: 'Gives the values of a hash, with each hash among them replaced by its own values.',
    example: ["stdlib::nested_values({'a' => 1, 'b' => {'c' => 2}})", '[1, 2]'],
    overloads: [{ parameters: ['Hash hash'], returns: 'Array', body: (_call, hash: Hash) => nestedValues(hash) }],
  },
  {
    name: 'stdlib::deferrable_epp',
    summary: 'Renders a template as epp() does, or gives a Deferred rendering of it if any of the values is Deferred.',
    example: ["stdlib::deferrable_epp('demo/greeting.epp', {'name' => 'web01'})", "'Hello, web01'"],
    overloads: [
      {
        parameters: ['String template', 'Hash values'],
        returns: 'Variant[String, Sensitive[String], Deferred]',
        body: deferrableEpp,
      },
    ],
  },
];
