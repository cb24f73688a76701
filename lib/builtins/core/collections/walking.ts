// What the iterating functions share.
import type { Block, Call, Overload } from '../../../runtime/declaration.ts';
import { Jump } from '../../../runtime/jumps.ts';
import { fail } from '../../../syntax/diagnostic.ts';
import { elementsOf } from '../../../types/index.ts';
import { budget } from '../../../values/budget.ts';
import { Hash } from '../../../values/hash.ts';
import type { Sequence } from '../../../values/sequence.ts';
import { describeKind } from '../../../values/text.ts';
import { isList, type List, type Value } from '../../../values/value.ts';

/** A lambda of `|$element|`, or of `|$index, $element|`; for a Hash, `|$pair|` or `|$key, $value|`. */
export const ELEMENT_BLOCK: Overload['block'] = { arity: [1, 2] };

/** For a function whose arguments decide how many parameters its lambda needs, and which checks that itself. */
export const ANY_BLOCK: Overload['block'] = { arity: [0, 1, 2, 3], anyArity: true };

export function sequenceOf(iterable: Value): Sequence {
  return elementsOf(iterable) ?? fail('wrong-arguments', `There is no way to iterate over ${describeKind(iterable)}`);
}

export function listOf(iterable: Value): List {
  return isList(iterable) ? iterable : sequenceOf(iterable).toList();
}

/** For an Iterator over the pairs of a Hash. */
export function hashOf(pairs: Sequence): Hash {
  return Hash.from(listOf(pairs) as [Value, Value][]);
}

/** `break()` ends the loop that caught it, and anything else goes on its way. */
export function absorbBreak(thrown: unknown): void {
  if (!(thrown instanceof Jump) || thrown.kind !== 'break') throw thrown;
}

/** Runs a loop that `break()` may end. */
export function untilBreak(loop: () => void): void {
  try {
    loop();
  } catch (thrown) {
    absorbBreak(thrown);
  }
}

/** An iterable's elements, each ready to be given to a lambda in the form that the lambda takes. */
export interface Turns {
  readonly length: number;
  readonly at: (index: number) => Value;
  readonly run: (index: number) => Value;
}

export function turnsOf(iterable: Value, block: Block, twoArguments: boolean = block.accepts(2)): Turns {
  const { length, at, pairs } = sequenceOf(iterable);
  if (!twoArguments) return { length, at, run: (index) => block.call1(at(index)) };
  if (!pairs) return { length, at, run: (index) => block.call2(index, at(index)) };
  return { length, at, run: (index) => block.call(at(index) as List) };
}

/** What a lambda makes of a value, or the value itself when the call has no lambda. */
export function throughBlock(call: Call): (value: Value) => Value {
  if (!call.hasBlock) return (value) => value;
  const { block } = call;
  return (value) => block.call1(value);
}

/** The positions below `length`, gathered under their keys in the order of first appearance. */
export function groupPositions(length: number, keyAt: (index: number) => Value): { keys: List; groups: number[][] } {
  budget.reserveElements(length);
  const byKey = new Hash();
  const groups: number[][] = [];
  for (let index = 0; index < length; index++) {
    const key = keyAt(index);
    const group = byKey.get(key);
    if (typeof group === 'number') groups[group].push(index);
    else byKey.set(key, groups.push([index]) - 1);
  }
  return { keys: byKey.keys(), groups };
}
