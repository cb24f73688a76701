import type { Body, Node } from '../../syntax/ast.ts';
import type { Place } from '../../syntax/source.ts';
import { Sensitive } from '../../values/sensitive.ts';
import { toText } from '../../values/text.ts';
import type { Value } from '../../values/value.ts';
import { attempt } from '../errors.ts';
import type { Evaluate, Frame } from '../frame.ts';
import type { Context } from './context.ts';
import { constant } from './literals.ts';
import { Operand } from './operand.ts';

/** A statement, and the text that is printed after it. */
interface Step {
  readonly operand: Operand;
  /** Only for `<%= … %>`, whose value is printed. */
  readonly place: Place | undefined;
  after: string;
}

export function compileBody(context: Context, statements: Body): Evaluate {
  if (!statements.some(isOutput)) return inSequence(statements.map((statement) => context.expression(statement)));
  let before = '';
  const steps: Step[] = [];
  for (const statement of statements) {
    if (statement.kind === 'render-expression') {
      const { expression } = statement;
      steps.push({ operand: new Operand(context, expression), place: context.place(expression), after: '' });
    } else if (statement.kind !== 'render-text') {
      steps.push({ operand: new Operand(context, statement), place: undefined, after: '' });
    } else if (steps.length > 0) {
      steps[steps.length - 1].after += statement.text;
    } else {
      before += statement.text;
    }
  }
  return printing(before, steps, !isOutput(statements[statements.length - 1]));
}

function isOutput(node: Node): boolean {
  return node.kind === 'render-text' || node.kind === 'render-expression';
}

/** One loop runs a whole body. Text is printed as it is met, since any step may print too, or leave by `next`. */
function printing(before: string, steps: readonly Step[], hasValue: boolean): Evaluate {
  return (frame) => {
    if (before.length > 0) frame.output += before;
    let value: Value = null;
    for (let index = 0; index < steps.length; index++) {
      const { operand, place, after } = steps[index];
      value = operand.read(frame);
      if (place !== undefined) {
        let text: string;
        if (typeof value === 'string') text = value;
        else if (typeof value === 'number') text = `${value}`;
        else text = attempt(place, printable, frame, value);
        frame.output = frame.output + text + after;
      } else if (after.length > 0) {
        frame.output += after;
      }
    }
    return hasValue ? value : null;
  };
}

function printable(frame: Frame, value: Value): string {
  frame.checkOutput();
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
