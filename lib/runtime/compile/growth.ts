// The results of a turn of `reduce` that add to its memo. See accumulator.ts.
import type { Binary, Node } from '../../syntax/ast.ts';
import { Hash } from '../../values/hash.ts';
import { isList, type List, type Value } from '../../values/value.ts';
import { attempt } from '../errors.ts';
import type { Evaluate, Frame } from '../frame.ts';
import { calculate } from '../operators/arithmetic.ts';
import { additionTo, extend } from '../operators/collections.ts';
import type { Accumulator } from './accumulator.ts';
import type { Context } from './context.ts';
import { compileBorrowed } from './variables.ts';

type Addition = Binary & { readonly operator: '+' | '<<' };

function isAddition(node: Node): node is Addition {
  return node.kind === 'binary' && (node.operator === '+' || node.operator === '<<');
}

/** `$memo + a << b…` at the end of a turn. Undefined for any other expression. */
export function compileGrowth(context: Context, node: Binary): Evaluate | undefined {
  const { accumulator } = context.scope;
  if (!accumulator?.results.has(node)) return undefined;
  const additions: Addition[] = [];
  let first: Node = node;
  for (; isAddition(first); first = first.left) additions.unshift(first);
  if (!accumulator.isRead(first)) return undefined;

  const read = compileBorrowed(context, first);
  const steps = additions.map((each) => ({
    operator: each.operator,
    right: context.expression(each.right),
    place: context.place(each),
  }));
  return (frame) => {
    let memo = read(frame);
    if (!canGrow(memo)) {
      for (const { operator, right, place } of steps) {
        memo = attempt(place, calculate, operator, memo, right(frame), frame.render, place);
      }
      return memo;
    }
    // Every operand comes first: one may read the memo, keep it, or leave by `break`.
    const start = memo;
    const added = steps.map(({ operator, right, place }) => attempt(place, additionTo, operator, start, right(frame)));
    const grown = accumulator.owns(frame, start) ? start : copyOf(start);
    for (let index = 0; index < steps.length; index++) attempt(steps[index].place, extend, grown, added[index]);
    accumulator.own(frame, grown);
    return grown;
  };
}

/**
 * Calls a function that extends its first argument. What such a function made has passed its checks and conversions,
 * so only the addition need go through it again.
 */
export function growThrough(
  accumulator: Accumulator,
  frame: Frame,
  name: string,
  memo: Value,
  apply: (first: Value) => Value,
): Value {
  if (canGrow(memo) && accumulator.owns(frame, memo) && accumulator.maker(frame) === name) {
    extend(memo, apply(isList(memo) ? [] : new Hash()) as List | Hash);
    return memo;
  }
  const made = apply(memo);
  accumulator.own(frame, made, name);
  return made;
}

/** A subclass of Hash keeps its entries in its own way. */
function canGrow(value: Value): value is List | Hash {
  return isList(value) || (value instanceof Hash && value.constructor === Hash);
}

function copyOf(collection: List | Hash): List | Hash {
  const copy = isList(collection) ? [] : new Hash();
  extend(copy, collection);
  return copy;
}
