import type { Node } from '../../../syntax/ast.ts';
import { withoutParentheses } from '../../../syntax/walk.ts';
import { OptionalType, type PuppetType } from '../../../types/index.ts';
import { ANY } from '../../../types/plain.ts';
import { asCall, partsOf } from '../../analysis/calls-and-literals.ts';
import { narrowed } from '../../analysis/narrowing.ts';
import {
  assignedValues,
  isEmptyLiteral,
  isSameValue,
  nodesIn,
  parameterBehind,
  userOf,
  usesIn,
  withoutAliases,
} from '../../analysis/origins.ts';
import type { Guard } from '../../analysis/scopes.ts';
import { mayBe, mustBe } from '../../analysis/type-kinds.ts';
import type { Analysis, Rule } from '../../rule.ts';
import { shown } from '../pitfalls/expression-text.ts';
import { tellingTypeOf } from '../pitfalls/false-alarms.ts';

/** Each goes through its first argument, and refuses undef. */
const LOOPS = `each reverse_each map filter reduce slice step any all group_by partition tree_each keys values sort
  unique join join_keys_to_values size length`.split(/\s+/);

export const loopOverUndef: Rule = {
  code: 'loop-over-undef',
  severity: 'warning',
  summary:
    'A function such as `each`, `map`, `keys` or `join` is called on a value that may be undef, which fails the ' +
    'render. This is only a notice if something else may rule undef out, such as a test of another variable, or ' +
    'the class that the value belongs to.',
  wrong:
    '<%- | Optional[Array[String]] $zones = undef | -%>\n<% $zones.each |$zone| { -%>\nzone <%= $zone %>\n<% } -%>\n',
  right:
    '<%- | Optional[Array[String]] $zones = undef | -%>\n' +
    '<% Array($zones, true).each |$zone| { -%>\nzone <%= $zone %>\n<% } -%>\n',
  check(context) {
    for (const { name, args } of context.nodes('call', 'method-call').map(partsOf)) {
      if (!LOOPS.includes(name) || args.length === 0) continue;
      const value = neededBy(args[0]).find((each) => mayBeUndef(context, each) && !isSeenTo(context, each));
      if (!value) continue;
      const text = shown(context, value);
      const isDoubtful =
        isLeftToClass(context, value) || context.guardsOf(value).some((each) => mayImply(context, each, value));
      context.report(
        value,
        `${text} may be undef, and then '${name}' fails the render`,
        `Put this inside 'if ${text} { … }', or give it an empty default.`,
        isDoubtful ? 'notice' : 'warning',
      );
    }
  },
};

/** The value, and those without which there is no such value. */
function neededBy(written: Node): Node[] {
  const node = withoutParentheses(written);
  if (node.kind === 'access') return [...neededBy(node.target), node];
  if (node.kind === 'binary') return node.operator === '+' || node.operator === '-' ? neededBy(node.left) : [];
  const call = asCall(node);
  return call?.name === 'reverse' && call.args.length === 1 ? neededBy(call.args[0]) : [node];
}

function mayBeUndef(analysis: Analysis, node: Node): boolean {
  const [source = node] = assignedValues(analysis, node);
  const call = asCall(source);
  // Of a call, only a lookup that falls back on undef is known to give it.
  if (call && (call.name !== 'lookup' || call.args.at(-1)?.kind !== 'undef')) return false;
  return mayBe(tellingTypeOf(analysis, node) ?? declaredUnset(analysis, node), 'Undef');
}

/** For a parameter whose type says nothing. */
function declaredUnset(analysis: Analysis, node: Node): PuppetType | undefined {
  const { type, default: fallback } = parameterBehind(analysis, node)?.parameter ?? {};
  const head = type?.kind === 'access' ? type.target : type;
  const isUnset = fallback ? fallback.kind === 'undef' : head?.kind === 'type-name' && head.name === 'Optional';
  return isUnset ? narrowed(analysis, node, new OptionalType(ANY)) : undefined;
}

/** Whether the template deals with undef in a way that narrowing doesn't follow. */
function isSeenTo(analysis: Analysis, value: Node): boolean {
  const calls = analysis.nodes('call', 'method-call').filter(({ start }) => start < value.start);
  const isChecked = calls.some((node) => {
    const { name, args, lambda } = partsOf(node);
    const isAround = lambda !== undefined && lambda.start < value.start && value.end <= lambda.end;
    const checks = name === 'assert_type' || name === 'lest' || name.startsWith('validate_');
    const isStatement = userOf(analysis, node)?.kind !== 'assignment' && node.end <= value.start;
    if (!(isAround && name !== 'lest' && name !== 'with') && !(checks && isStatement)) return false;
    return args.some((arg) => usesIn(analysis, arg, value).length > 0);
  });
  return isChecked || analysis.guardsOf(value).some(({ test }) => asksAbout(analysis, test, value));
}

function asksAbout(analysis: Analysis, test: Node, value: Node): boolean {
  const origin = withoutAliases(analysis, value);
  const key = origin.kind === 'access' ? origin.keys[0] : undefined;
  const parts = [test, ...assignedValues(analysis, withoutParentheses(test))].flatMap(nodesIn);
  return parts.some((node) => {
    const user = userOf(analysis, node);
    // As in `'list' in $settings` and `$settings.dig('list')`.
    if (key && isSameValue(analysis, node, key)) return user?.kind !== 'access';
    return node.kind !== 'parenthesized' && isSameValue(analysis, node, value) && !isFollowed(user);
  });
}

function isFollowed(user: Node | undefined): boolean {
  if (user?.kind !== 'binary') return asCall(user) ? asCall(user)?.name === 'empty' : user?.kind !== 'access';
  if (user.operator === 'and' || user.operator === 'or') return true;
  return [user.left, user.right].some(
    (side) => side.kind === 'undef' || side.kind === 'type-name' || isEmptyLiteral(side),
  );
}

/** Whether a test of something else may go with the value's being set, as `if $tls` goes with `$ciphers`. */
function mayImply(analysis: Analysis, { test, holds }: Guard, value: Node): boolean {
  if (neededBy(withoutAliases(analysis, value)).some((each) => isOnlyAbout(analysis, test, each))) return false;
  if (holds && usesIn(analysis, test, value).length > 0) return false;
  const statement = analysis.parentOf(test);
  // A test of another optional list, which is then not used, was copied from that list's lines.
  const isCopied =
    holds &&
    statement?.kind === 'if' &&
    mayBe(analysis.typeOf(test), 'Array', 'Hash') &&
    mustBe(analysis.typeOf(test), 'Array', 'Hash', 'Undef') &&
    usesIn(analysis, statement, test).length === 1;
  return !isCopied && nodesIn(test).some((node) => node.kind === 'variable' && !/^(::)?facts$/.test(node.name));
}

function isOnlyAbout(analysis: Analysis, written: Node, value: Node): boolean {
  const test = withoutParentheses(written);
  if (test.kind === 'not') return isOnlyAbout(analysis, test.operand, value);
  if (test.kind === 'binary' && test.operator !== 'and' && test.operator !== 'or')
    return isSameValue(analysis, test.left, value);
  return isSameValue(analysis, asCall(test)?.args[0] ?? test, value);
}

/** A class may get the value from its data, or render the template only once it has tested it. */
function isLeftToClass(analysis: Analysis, value: Node): boolean {
  const { parameter, owner } = parameterBehind(analysis, value) ?? {};
  if (!parameter || owner === undefined) return false;
  if (parameter.default?.kind !== 'undef') return true;
  const inClass = analysis.modules.class(owner).found?.body.flatMap(nodesIn) ?? [];
  const tests = inClass.flatMap((node) => ('test' in node ? nodesIn(node.test) : []));
  return tests.some((node) => node.kind === 'variable' && node.name.split('::').at(-1) === parameter.name);
}
