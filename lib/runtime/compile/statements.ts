import type { Body, Node, RenderExpression } from '../../syntax/ast.ts';
import { budget } from '../../values/budget.ts';
import { Sensitive } from '../../values/sensitive.ts';
import { toText } from '../../values/text.ts';
import type { Value } from '../../values/value.ts';
import { attempt } from '../errors.ts';
import type { Evaluate, Frame } from '../frame.ts';
import type { Context } from './context.ts';
import { constant } from './literals.ts';

export function compileBody(context: Context, statements: Body): Evaluate {
  const steps: Evaluate[] = [];
  let text = '';
  for (let index = 0; index < statements.length; index++) {
    const statement: Node = statements[index];
    if (statement.kind === 'render-text') {
      text += statement.text;
      if (isOutput(statements[index + 1])) continue;
      steps.push(printText(text));
    } else if (statement.kind === 'render-expression') {
      const next = statements[index + 1];
      const after = next?.kind === 'render-text' ? next.text : '';
      if (next?.kind === 'render-text') index++;
      steps.push(printExpression(context, text, statement, after));
    } else {
      steps.push(context.expression(statement));
    }
    text = '';
  }
  return inSequence(steps);
}

function isOutput(node: Node | undefined): boolean {
  return node?.kind === 'render-text' || node?.kind === 'render-expression';
}

function printText(text: string): Evaluate {
  return (frame) => {
    frame.output += text;
    return null;
  };
}

/** One closure prints an expression and the text on both sides of it. */
function printExpression(context: Context, before: string, node: RenderExpression, after: string): Evaluate {
  const expression = context.expression(node.expression);
  const place = context.place(node.expression);
  return (frame) => {
    // `before` goes first, since the expression may leave by `next` or `break`.
    if (before !== '') frame.output += before;
    const value = expression(frame);
    if (typeof value === 'string') frame.output += value + after;
    else if (typeof value === 'number') frame.output += value + after;
    else frame.output += attempt(place, printable, frame, value) + after;
    return null;
  };
}

function printable(frame: Frame, value: Value): string {
  budget.checkOutput(frame.output.length);
  if (!(value instanceof Sensitive)) return toText(value);
  frame.sensitive = true;
  return printable(frame, value.unwrap());
}

export function inSequence(steps: readonly Evaluate[]): Evaluate {
  const [first, second] = steps;
  if (steps.length <= 1) return first ?? constant(null);
  if (steps.length === 2) {
    return (frame) => {
      first(frame);
      return second(frame);
    };
  }
  const last = steps.length - 1;
  return (frame) => {
    for (let index = 0; index < last; index++) steps[index](frame);
    return steps[last](frame);
  };
}
