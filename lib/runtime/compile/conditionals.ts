import type { Case, Conditional, Node, Selector } from '../../syntax/ast.ts';
import { EppError } from '../../syntax/diagnostic.ts';
import { withoutParentheses } from '../../syntax/walk.ts';
import { describeKind } from '../../values/text.ts';
import type { List, Value } from '../../values/value.ts';
import { attempt } from '../errors.ts';
import type { Evaluate, Frame } from '../frame.ts';
import { matchesOption } from '../operators/matching.ts';
import type { Context } from './context.ts';
import { isSplat, literalString } from './literals.ts';
import { Operand } from './operand.ts';
import { recorderFor } from './operators.ts';

/** Whatever is matched inside a conditional sets `$0`, `$1`… only until its end. */
function scopingMatches(context: Context, compile: () => Evaluate): Evaluate {
  const writersBefore = context.matchWriters;
  const evaluate = compile();
  if (context.matchWriters === writersBefore) return evaluate;
  context.matchWriters = writersBefore;
  return (frame) => {
    const outer = frame.match;
    const value = evaluate(frame);
    frame.match = outer;
    return value;
  };
}

/** A chain of `elsif` is compiled in a loop: a long one would overflow the stack. */
export function compileConditional(context: Context, node: Conditional): Evaluate {
  return scopingMatches(context, () => {
    const clauses = [compileClause(context, node)];
    let rest = node.otherwise;
    while (rest?.length === 1 && rest[0].kind === 'if') {
      clauses.push(compileClause(context, rest[0]));
      rest = rest[0].otherwise;
    }
    let chain = rest && context.body(rest);
    for (const clause of clauses.reverse()) chain = clause(chain);
    return chain as Evaluate;
  });
}

/** One test and its body, waiting for what runs otherwise. */
function compileClause(context: Context, node: Conditional): (otherwise: Evaluate | undefined) => Evaluate {
  const negated = node.test.kind === 'not';
  const test = new Operand(context, node.test.kind === 'not' ? node.test.operand : node.test);
  const body = context.body(node.body);
  return (otherwise) => {
    const [whenTrue, whenFalse] = (node.kind === 'if') !== negated ? [body, otherwise] : [otherwise, body];
    return (frame) => {
      const value = test.read(frame);
      const branch = value === null || value === false ? whenFalse : whenTrue;
      return branch === undefined ? null : branch(frame);
    };
  };
}

export function compileCase(context: Context, node: Case): Evaluate {
  const options = node.options.map(({ matches, body }) => ({ matches, result: () => context.body(body) }));
  return compileChoice(context, node.test, options, () => null);
}

export function compileSelector(context: Context, node: Selector): Evaluate {
  const options = node.options.map(({ match, value }) => ({
    matches: [match],
    result: () => context.expression(value),
  }));
  const place = context.place(node);
  return compileChoice(context, node.test, options, (value) => {
    throw new EppError('no-match', `No option of this selector matches its value, which is ${describeKind(value)}`, {
      hint: 'Add an option for it, or a default.',
      place,
    });
  });
}

interface Option {
  readonly matches: readonly Node[];
  readonly result: () => Evaluate;
}

type Test = (frame: Frame, value: Value) => boolean;

function compileChoice(
  context: Context,
  subjectNode: Node,
  options: readonly Option[],
  unmatched: (value: Value) => Value,
): Evaluate {
  return scopingMatches(context, () => {
    const subject = context.expression(subjectNode);
    const branches: { test: Test; result: Evaluate }[] = [];
    let fallback: Evaluate | undefined;
    for (const option of options) {
      const patterns = option.matches.filter((match) => withoutParentheses(match).kind !== 'default');
      const tests = patterns.map((pattern) => compileTest(context, pattern));
      const result = option.result();
      for (const test of tests) branches.push({ test, result });
      if (patterns.length < option.matches.length) fallback = result;
    }
    return (frame) => {
      const value = subject(frame);
      for (const { test, result } of branches) if (test(frame, value)) return result(frame);
      return fallback ? fallback(frame) : unmatched(value);
    };
  });
}

function compileTest(context: Context, node: Node): Test {
  const text = literalString(node);
  if (text !== undefined) return (_frame, value) => matchesOption(value, text, undefined);
  const pattern = context.expression(node);
  const recorder = recorderFor(context);
  const place = context.place(node);
  const test = (frame: Frame, value: Value, option: Value): boolean =>
    attempt(place, matchesOption, value, option, recorder(frame));
  if (!isSplat(node)) return (frame, value) => test(frame, value, pattern(frame));
  return (frame, value) => (pattern(frame) as List).some((option) => test(frame, value, option));
}
