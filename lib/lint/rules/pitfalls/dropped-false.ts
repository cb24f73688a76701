import type { Node } from '../../../syntax/ast.ts';
import { forEachChild, withoutParentheses } from '../../../syntax/walk.ts';
import { budget } from '../../../values/budget.ts';
import { mustBe } from '../../analysis/type-kinds.ts';
import type { Analysis, Rule } from '../../rule.ts';
import { shown } from './expression-text.ts';
import { tellingTypeOf } from './false-alarms.ts';

export const droppedFalse: Rule = {
  code: 'dropped-false',
  severity: 'warning',
  summary:
    'An `Optional[Boolean]` is printed only inside `if $flag`, so `false` is left out of the output just as undef ' +
    'is. This is only a notice if the type allows other values too, since `false` may then mean "leave it out".',
  wrong: '<%- | Optional[Boolean] $cache = undef | -%>\n<% if $cache { -%>\ncache = <%= $cache %>\n<% } -%>\n',
  right:
    '<%- | Optional[Boolean] $cache = undef | -%>\n<% if $cache =~ NotUndef { -%>\ncache = <%= $cache %>\n<% } -%>\n',
  check(context) {
    for (const { test, body, otherwise } of context.nodes('if')) {
      if (otherwise?.length) continue;
      for (const flag of conditionsOf(test)) {
        if (flag.kind !== 'variable' && flag.kind !== 'access') continue;
        const type = tellingTypeOf(context, flag);
        if (!type || ![null, true, false].every((value) => type.isInstance(value))) continue;
        if (!body.some((statement) => prints(context, statement, flag, false))) continue;
        const name = shown(context, flag);
        context.report(
          flag,
          `When ${name} is false, this leaves it out as if it were not set`,
          `Write ${name} =~ NotUndef.`,
          mustBe(type, 'Boolean', 'Undef') ? 'warning' : 'notice',
        );
      }
    }
  },
};

/** All that must be true for the test to be. */
function conditionsOf(written: Node): Node[] {
  const test = withoutParentheses(written);
  return test.kind === 'binary' && test.operator === 'and' ? [test.left, test.right].flatMap(conditionsOf) : [test];
}

function prints(analysis: Analysis, node: Node, flag: Node, printing: boolean): boolean {
  budget.step();
  if (printing && isSame(analysis, node, flag)) return true;
  const inner = printing || node.kind === 'render-expression' || node.kind === 'embedded';
  let found = false;
  forEachChild(node, (child) => {
    found ||= prints(analysis, child, flag, inner);
  });
  return found;
}

function isSame(analysis: Analysis, left: Node, right: Node): boolean {
  if (left.kind === 'variable' && right.kind === 'variable') {
    return left.name === right.name && analysis.bindingOf(left) === analysis.bindingOf(right);
  }
  if (left.kind === 'access' && right.kind === 'access') {
    const [ours, theirs] = [left, right].map(({ target, keys }) => [target, ...keys]);
    return ours.length === theirs.length && ours.every((each, index) => isSame(analysis, each, theirs[index]));
  }
  return 'value' in left && 'value' in right && left.value === right.value;
}
