import type { Binary, Negate, Not } from '../../syntax/ast.ts';
import { equals } from '../../values/equality.ts';
import { isTruthy } from '../../values/value.ts';
import { attempt } from '../errors.ts';
import type { Evaluate, Frame } from '../frame.ts';
import { calculate, negate } from '../operators/arithmetic.ts';
import { ORDERINGS, ordered } from '../operators/comparison.ts';
import { contains, type MatchRecorder, matches } from '../operators/matching.ts';
import type { Context } from './context.ts';
import { Operand } from './operand.ts';
import { compileBorrowed } from './variables.ts';

export function compileNot(context: Context, node: Not): Evaluate {
  const operand = context.expression(node.operand);
  return (frame) => !isTruthy(operand(frame));
}

export function compileNegate(context: Context, node: Negate): Evaluate {
  const operand = context.expression(node.operand);
  const place = context.place(node);
  return (frame) => attempt(place, negate, operand(frame), frame.render, place);
}

/** The frame, if anything compiled with it may read the groups of a match. */
export function recorderFor(context: Context): (frame: Frame) => MatchRecorder {
  context.matchWriters++;
  return (frame) => (context.readsMatches ? frame : undefined);
}

function compileSum(context: Context, node: Binary): Evaluate {
  const left = new Operand(context, node.left);
  const right = new Operand(context, node.right);
  const place = context.place(node);
  return (frame) => {
    const a = left.read(frame);
    const b = right.read(frame);
    if (typeof a === 'number' && typeof b === 'number' && Number.isSafeInteger(a + b)) return a + b;
    return attempt(place, calculate, '+', a, b, frame.render, place);
  };
}

export function compileBinary(context: Context, node: Binary): Evaluate {
  if (node.operator === '+') return compileSum(context, node);
  const left = context.expression(node.left);
  const right = node.operator === 'in' ? compileBorrowed(context, node.right) : context.expression(node.right);
  const place = context.place(node);
  const { operator } = node;
  switch (operator) {
    case 'and':
      return (frame) => isTruthy(left(frame)) && isTruthy(right(frame));
    case 'or':
      return (frame) => isTruthy(left(frame)) || isTruthy(right(frame));
    case '==':
    case '!=': {
      const wanted = operator === '==';
      return (frame) => attempt(place, equals, left(frame), right(frame)) === wanted;
    }
    case '=~':
    case '!~': {
      const wanted = operator === '=~';
      const recorder = recorderFor(context);
      return (frame) => attempt(place, matches, left(frame), right(frame), recorder(frame)) === wanted;
    }
    case 'in': {
      const recorder = recorderFor(context);
      return (frame) => attempt(place, contains, left(frame), right(frame), recorder(frame));
    }
    case '<':
    case '<=':
    case '>':
    case '>=': {
      const holds = ORDERINGS[operator];
      return (frame) => {
        const a = left(frame);
        const b = right(frame);
        return typeof a === 'number' && typeof b === 'number' ? holds(a - b) : attempt(place, ordered, operator, a, b);
      };
    }
    default:
      return (frame) => attempt(place, calculate, operator, left(frame), right(frame), frame.render, place);
  }
}
