import type { Binary, Body, Node } from '../../../syntax/ast.ts';
import { withoutParentheses } from '../../../syntax/walk.ts';
import { type PuppetType, StructType } from '../../../types/index.ts';
import { EMPTY_HASH } from '../../../values/hash.ts';
import { asCall } from '../../analysis/calls-and-literals.ts';
import {
  assignedValues,
  branchValues,
  FURTHEST,
  isEmptyLiteral,
  isSameValue,
  parameterBehind,
  userOf,
  usesIn,
} from '../../analysis/origins.ts';
import { mayBe, membersOf, mustBe } from '../../analysis/type-kinds.ts';
import type { Analysis, LintContext, Rule } from '../../rule.ts';
import { shownAsOperand } from '../pitfalls/expression-text.ts';

/** These give a collection whatever they are given, even where its type is unknown. */
const COLLECTING = `filter map keys values flatten unique sort split concat delete_undef_values difference intersection
  union grep reject any2array merge stdlib::merge deep_merge`.split(/\s+/);
/** These give undef for what they don't find, which their inferred types leave out. */
const SEARCHING = ['match', 'dig', 'get', 'fact', 'getvar'];
const MEASURING = ['empty', 'size', 'length', 'count'];

export const emptyIsTrue: Rule = {
  code: 'empty-is-true',
  severity: 'warning',
  summary:
    'A condition tests an Array or Hash that is never undef, or a parameter whose default is empty. In Puppet ' +
    "only `false` and undef are false, so `[]`, `{}` and `''` pass the test. This is only a notice if an empty " +
    'value would print nothing anyway.',
  wrong: "<%- | Array[String] $peers = [] | -%>\n<% if $peers { -%>\npeers <%= $peers.join(' ') %>\n<% } -%>\n",
  right:
    "<%- | Array[String] $peers = [] | -%>\n<% unless $peers.empty { -%>\npeers <%= $peers.join(' ') %>\n<% } -%>\n",
  check(context) {
    for (const node of context.nodes('if', 'unless', 'not', 'binary', 'selector', 'case')) {
      for (const tested of testedBy(node)) checkTested(context, withoutParentheses(tested));
      if (node.kind === 'binary') checkAgainstUndef(context, node);
    }
  },
};

function testedBy(node: Node): Node[] {
  if (node.kind === 'if' || node.kind === 'unless') return [node.test];
  if (node.kind === 'not') return [node.operand];
  if (node.kind === 'binary') {
    const sides = [node.left, node.right];
    if (node.operator === 'and' || node.operator === 'or') return sides;
    return ['==', '!='].includes(node.operator) && sides.some(isBoolean) ? sides : [];
  }
  if (node.kind === 'selector') return node.options.some(({ match }) => isBoolean(match)) ? [node.test] : [];
  return node.kind === 'case' && node.options.some(({ matches }) => matches.some(isBoolean)) ? [node.test] : [];
}

function isBoolean(node: Node): boolean {
  return node.kind === 'boolean';
}

function checkTested(context: LintContext, value: Node): void {
  const user = userOf(context, value);
  const isMatched = user?.kind !== 'if' && user?.kind !== 'unless' && !isLogical(user);
  const type = context.typeOf(value);
  // To compare with `true` or `false` is right for whatever may be one.
  if (isMatched && (!mustBe(type, 'Array', 'Hash', 'String') || hasEmptyOption(user))) return;
  const fallback = parameterBehind(context, value)?.parameter.default;
  if (!isEmptyLiteral(fallback) && !mayBeEmptyCollection(context, value, FURTHEST)) return;
  let condition = value;
  for (let above = user; above && (isLogical(above) || (above === user && above.kind === 'binary')); ) {
    condition = above;
    above = userOf(context, above);
  }
  if (usesIn(context, condition, value).some((use) => use !== value && !isLogical(userOf(context, use)))) return;
  if (context.guardsOf(value).some(({ test }) => measures(context, test, value))) return;
  const name = shownAsOperand(context, value);
  const empty =
    fallback?.kind === 'string' ? 'String' : mustBe(type, 'Hash') || fallback?.kind === 'hash' ? 'Hash' : 'Array';
  const statement = userOf(context, condition);
  const isHarmless =
    statement?.kind === 'if' &&
    user?.kind !== 'not' &&
    !statement.otherwise?.length &&
    writesNothingIfEmpty(context, statement.body, value);
  context.report(
    value,
    isMatched
      ? `${name} is never true or false, so this does not tell whether it is empty`
      : `An empty ${empty} counts as true, so this does not tell whether ${name} is empty`,
    `Test ${name}.empty, or !${name}.empty for the opposite.`,
    isHarmless ? 'notice' : 'warning',
  );
}

/** A parameter takes its default in place of undef, so one whose default is empty is never undef. */
function checkAgainstUndef(context: LintContext, test: Binary): void {
  const { operator, left: value, right } = test;
  const statement = userOf(context, test);
  if (operator !== '!=' || right.kind !== 'undef' || statement?.kind !== 'if') return;
  if (!isEmptyLiteral(parameterBehind(context, value)?.parameter.default)) return;
  if (context.guardsOf(value).some((guard) => measures(context, guard.test, value))) return;
  const name = shownAsOperand(context, value);
  context.report(
    value,
    `When ${name} is not set, it has its empty default, which is not undef`,
    `Test !${name}.empty.`,
    !statement.otherwise?.length && writesNothingIfEmpty(context, statement.body, value) ? 'notice' : 'warning',
  );
}

function isLogical(node: Node | undefined): boolean {
  return node?.kind === 'not' || (node?.kind === 'binary' && (node.operator === 'and' || node.operator === 'or'));
}

function hasEmptyOption(node: Node | undefined): boolean {
  if (node?.kind === 'selector') return node.options.some(({ match }) => isEmptyLiteral(match));
  return node?.kind === 'case' && node.options.some(({ matches }) => matches.some(isEmptyLiteral));
}

/** And never undef or false, so that a test of its truth can have no other purpose. */
function mayBeEmptyCollection(analysis: Analysis, written: Node, steps: number): boolean {
  const node = withoutParentheses(written);
  const type = analysis.typeOf(node);
  if (steps === 0 || mayBe(type, 'Undef', 'Boolean')) return false;
  const sources = [...assignedValues(analysis, node), ...branchValues(node)];
  if (sources.length === 1 && node.kind === 'variable') {
    const isCertain = type !== undefined || analysis.guardsOf(sources[0]).length <= analysis.guardsOf(node).length;
    return isCertain && mayBeEmptyCollection(analysis, sources[0], steps - 1);
  }
  if (sources.length > 0) {
    const isSet = (each: Node) =>
      each.kind === 'array' || each.kind === 'hash' || mayBeEmptyCollection(analysis, each, steps >> 1);
    return allowsEmpty(type) && sources.every(isSet);
  }
  const call = asCall(node);
  if (call?.name === 'pick') return isEmptyLiteral(call.args.at(-1)) && call.args.at(-1)?.kind !== 'string';
  if (call) return type ? !SEARCHING.includes(call.name) && allowsEmpty(type) : COLLECTING.includes(call.name);
  if (node.kind === 'access') {
    const holder = analysis.typeOf(node.target);
    const isMember = holder && membersOf(holder).every((each) => each instanceof StructType || each.name === 'Undef');
    return !!isMember && allowsEmpty(type);
  }
  if (node.kind !== 'variable') return allowsEmpty(type);
  const declared = parameterBehind(analysis, node)?.parameter;
  if (declared?.default?.kind === 'undef') return false;
  return (declared !== undefined || analysis.bindingOf(node) !== undefined) && allowsEmpty(type);
}

function allowsEmpty(type: PuppetType | undefined): boolean {
  return type !== undefined && (type.isInstance([]) || type.isInstance(EMPTY_HASH));
}

function measures(analysis: Analysis, test: Node, value: Node): boolean {
  return usesIn(analysis, test, value).some((use) => {
    const user = userOf(analysis, use);
    if (user?.kind === 'binary') return isEmptyLiteral(user.left) || isEmptyLiteral(user.right);
    return MEASURING.includes(asCall(user)?.name ?? '');
  });
}

/** Blank lines aside. */
function writesNothingIfEmpty(analysis: Analysis, body: Body, value: Node): boolean {
  const startsFromValue = (written: Node): boolean => {
    const node = withoutParentheses(written);
    if (isSameValue(analysis, node, value)) return true;
    const sources = assignedValues(analysis, node);
    const call = asCall(node);
    if (call && /(^|::)to_/.test(call.name)) return false;
    const from = sources.length === 1 ? sources[0] : call?.args[call.name === 'new' ? 1 : 0];
    return from !== undefined && startsFromValue(from);
  };
  return body.every((node) => {
    if (node.kind === 'render-text') return node.text.trim() === '';
    if (node.kind === 'render-expression') return startsFromValue(node.expression);
    if (node.kind === 'assignment') {
      const reads = node.target.kind === 'variable' ? analysis.bindingOf(node.target)?.reads : undefined;
      return reads?.every(({ start }) => start < body[body.length - 1].end) ?? false;
    }
    if (node.kind !== 'if' && node.kind !== 'unless') return startsFromValue(node);
    const looksInside = usesIn(analysis, node.test, value).some((use) => userOf(analysis, use)?.kind === 'access');
    if (measures(analysis, node.test, value) || (looksInside && !node.otherwise)) return true;
    return writesNothingIfEmpty(analysis, [...node.body, ...(node.otherwise ?? [])], value);
  });
}
