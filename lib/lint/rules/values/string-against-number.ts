import type { Binary, Node } from '../../../syntax/ast.ts';
import { withoutParentheses } from '../../../syntax/walk.ts';
import type { PuppetType } from '../../../types/index.ts';
import { literalText, partsOf } from '../../analysis/calls-and-literals.ts';
import { keysOf, valuesOf } from '../../analysis/element-types.ts';
import { parameterBehind, userOf, usesIn } from '../../analysis/origins.ts';
import { mayBe, mustBe } from '../../analysis/type-kinds.ts';
import type { Analysis, LintContext, Rule } from '../../rule.ts';
import { shown } from '../pitfalls/expression-text.ts';
import { tellingTypeOf } from '../pitfalls/false-alarms.ts';

type Sort = 'String' | 'number';

const ORDERING = ['<', '<=', '>', '>='];
const NUMERAL = /^-?\d+(\.\d+)*$/;

export const stringAgainstNumber: Rule = {
  code: 'string-against-number',
  severity: 'error',
  summary:
    'A String is compared with a number, and Puppet converts neither. `<` and the like fail the render. `==`, `in` ' +
    'and the options of a `case` or selector never match, which is a warning. Facts that hold versions are Strings.',
  wrong: "<% if $facts['os']['release']['major'] < 12 { -%>\nlegacy on\n<% } -%>\n",
  right: "<% if versioncmp($facts['os']['release']['major'], '12') < 0 { -%>\nlegacy on\n<% } -%>\n",
  check(context) {
    for (const node of context.nodes('binary')) {
      const { operator, left, right } = node;
      if (ORDERING.includes(operator)) checkOrder(context, node);
      else if (operator === 'in') checkMembership(context, left, right);
      else if (operator === '=~' || operator === '!~') checkOptions(context, left, [right].filter(isRange));
      else if ((operator === '==' || operator === '!=') && !triesBoth(context, node))
        checkOptions(context, left, [right]);
    }
    for (const { test, options } of context.nodes('case')) {
      checkOptions(
        context,
        test,
        options.flatMap(({ matches }) => matches),
      );
    }
    for (const { test, options } of context.nodes('selector'))
      checkOptions(
        context,
        test,
        options.map(({ match }) => match),
      );
    for (const { name, args } of context.nodes('call', 'method-call').map(partsOf)) {
      if (name === 'member' && args.length === 2) checkMembership(context, args[1], args[0]);
    }
  },
};

function sortOfType(type: PuppetType | undefined): Sort | undefined {
  const [isText, isNumber] = [mayBe(type, 'String'), mayBe(type, 'Integer', 'Float')];
  if (isText === isNumber || mayBe(type, 'Any', 'Other')) return undefined;
  return isText ? 'String' : 'number';
}

/** An untyped parameter goes by its default, unless a test has looked at it. */
function sortOf(analysis: Analysis, node: Node): Sort | undefined {
  if (isRange(node)) return 'number';
  const parameter = parameterBehind(analysis, node)?.parameter;
  if (!parameter || parameter.type || isTested(analysis, node)) return sortOfType(tellingTypeOf(analysis, node));
  if (parameter.default?.kind === 'integer' || parameter.default?.kind === 'float') return 'number';
  return NUMERAL.test(literalText(parameter.default) ?? '') ? 'String' : undefined;
}

/** Such as `Integer[8, 9]`. */
function isRange(node: Node): boolean {
  return node.kind === 'access' && node.target.kind === 'type-name' && /^(Integer|Float)$/.test(node.target.name);
}

/** By more than its truth. */
function isTested(analysis: Analysis, node: Node): boolean {
  return analysis.guardsOf(node).some(({ test, matches }) =>
    usesIn(analysis, test, node).some((use) => {
      const user = userOf(analysis, use);
      if (user?.kind === 'binary') return !['and', 'or'].includes(user.operator);
      return matches !== undefined || user?.kind === 'call' || user?.kind === 'method-call';
    }),
  );
}

function checkOrder(context: LintContext, node: Binary): void {
  for (const [text, number] of [
    [node.left, node.right],
    [node.right, node.left],
  ]) {
    if (sortOf(context, number) !== 'number') continue;
    const type = tellingTypeOf(context, text);
    if (sortOf(context, text) !== 'String' && (!mayBe(type, 'String') || isTested(context, text))) continue;
    const isSure = mustBe(type, 'String', 'Undef') && mustBe(context.typeOf(number), 'Integer', 'Float', 'Undef');
    context.report(
      node,
      `${shown(context, text)} ${isSure ? 'is' : 'may be'} a String, and '${node.operator}' fails on a String and a number`,
      literalText(text) === undefined
        ? `Convert it with Integer(${shown(context, text)}), or compare versions as two Strings with versioncmp().`
        : 'Write the number without quotes.',
      isSure ? 'error' : 'warning',
    );
  }
}

/** As in `$port == 80 or $port == '80'`. */
function triesBoth(analysis: Analysis, node: Binary): boolean {
  let condition: Node = node;
  for (let user = userOf(analysis, node); user?.kind === 'binary'; user = userOf(analysis, user)) condition = user;
  const numeral = numeralOf(node.left) ?? numeralOf(node.right);
  const subject = numeralOf(node.left) === undefined ? node.left : node.right;
  return usesIn(analysis, condition, subject).some((use) => {
    const user = userOf(analysis, use);
    if (user === node || user?.kind !== 'binary' || numeral === undefined) return false;
    return [user.left, user.right].some(
      (side) => numeralOf(side) === numeral && sortOf(analysis, side) === sortOf(analysis, subject),
    );
  });
}

function numeralOf(node: Node): string | undefined {
  return node.kind === 'integer' || node.kind === 'float' ? `${node.value}` : literalText(node);
}

function checkOptions(context: LintContext, subject: Node, options: readonly Node[]): void {
  const sort = options.length > 0 ? sortOf(context, subject) : undefined;
  if (!sort) return;
  const covered = new Set(options.filter((option) => sortOf(context, option) === sort).map(numeralOf));
  const stray = options.find((option) => {
    if ((sortOf(context, option) ?? sort) === sort) return false;
    if (numeralOf(option) !== undefined && covered.has(numeralOf(option))) return false;
    // To compare a number with '' or a word is a leftover from a wider type, and no attempt to match a number.
    return NUMERAL.test(literalText(sort === 'String' ? subject : option) ?? '0');
  });
  if (!stray) return;
  const [text, number] = (sort === 'String' ? [subject, stray] : [stray, subject]).map((each) => shown(context, each));
  reportUnequal(context, stray, `${text} is a String, so it never matches the number ${number}`);
}

function checkMembership(context: LintContext, item: Node, written: Node): void {
  const list = withoutParentheses(written);
  if (list.kind === 'array') {
    checkOptions(context, item, list.elements);
    return;
  }
  const type = context.typeOf(list);
  const sort = sortOf(context, item);
  const held = sortOfType(mustBe(type, 'Hash', 'Undef') ? keysOf(type) : valuesOf(type));
  if (!sort || !held || sort === held || !NUMERAL.test(literalText(item) ?? '0')) return;
  reportUnequal(
    context,
    item,
    `${shown(context, item)} is a ${sort}, so it is never among the ${held}s of ${shown(context, list)}`,
  );
}

function reportUnequal(context: LintContext, at: Node, message: string): void {
  const hint = 'Make both sides Strings or both numbers: change the quotes, or convert with Integer() or String().';
  context.report(at, message, hint, 'warning');
}
