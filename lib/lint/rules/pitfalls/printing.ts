// Values whose text is not what a configuration file wants.

import type { Node } from '../../../syntax/ast.ts';
import { withoutParentheses } from '../../../syntax/walk.ts';
import { asCall, partsOf } from '../../analysis/calls-and-literals.ts';
import { valuesOf } from '../../analysis/element-types.ts';
import { mayBe, mustBe } from '../../analysis/type-kinds.ts';
import type { LintContext, Rule } from '../../rule.ts';
import { shown, shownAsOperand } from './expression-text.ts';
import { isInMessage, tellingTypeOf } from './false-alarms.ts';

const PLACEHOLDER = "the text gets 'Sensitive [value redacted]' in its place";
const HAS_BRACKETED_LISTS = /\.(json|toml|ya?ml)\.epp$/;

export const redactedSensitive: Rule = {
  code: 'redacted-sensitive',
  severity: 'warning',
  summary:
    'A Sensitive value is interpolated, joined or formatted, which writes `Sensitive [value redacted]`. Print it ' +
    'in a `<%= %>` tag of its own, which writes the secret and makes the whole output Sensitive.',
  wrong: '<%- | Sensitive[String] $password | -%>\n<%= "password=${password}" %>\n',
  right: '<%- | Sensitive[String] $password | -%>\npassword=<%= $password %>\n',
  check(context) {
    for (const { expression } of context.nodes('embedded')) checkSecret(context, expression);
    for (const { name, args } of context.nodes('call', 'method-call').map(partsOf)) {
      const [first, ...rest] = args;
      if (name === 'sprintf') for (const arg of rest) checkSecret(context, arg);
      else if (name === 'join' && first) checkJoined(context, first);
      else if (name === 'new' && first.kind === 'type-name' && first.name === 'String' && rest.length > 0) {
        checkSecret(context, rest[0]);
      }
    }
  },
};

function checkSecret(context: LintContext, node: Node): void {
  const type = tellingTypeOf(context, node);
  if (!mayBe(type, 'Sensitive') || isInMessage(context, node)) return;
  const value = shownAsOperand(context, node);
  context.report(
    node,
    `${value} ${mustBe(type, 'Sensitive') ? 'is' : 'may be'} Sensitive, so ${PLACEHOLDER}`,
    `Print it with <%= ${value} %>. Or use ${value}.unwrap, and wrap the result in Sensitive() to keep it secret.`,
  );
}

function checkJoined(context: LintContext, list: Node): void {
  if (list.kind === 'array') for (const element of list.elements) checkSecret(context, element);
  else if (mayBe(valuesOf(context.typeOf(list)), 'Sensitive') && !isInMessage(context, list)) {
    const value = shownAsOperand(context, list);
    const hint = `Write Sensitive(${value}.map |$item| { $item.unwrap }.join(…)).`;
    context.report(list, `${value} may hold a Sensitive value, so ${PLACEHOLDER}`, hint);
  }
}

export const printedCollection: Rule = {
  code: 'printed-collection',
  severity: 'warning',
  summary:
    'An Array or Hash is printed or interpolated as it is. It comes out as `[a, b]` or `{k => v}` with no quotes, ' +
    'which few formats can read. This is only a notice for an Array of numbers, which is valid JSON and YAML. It ' +
    'is also a notice for any Array in a template whose name says JSON, TOML or YAML, since the elements may be ' +
    'quoted already.',
  wrong: '<%- | Array[String] $peers | -%>\npeers = <%= $peers %>\n',
  right: "<%- | Array[String] $peers | -%>\npeers = <%= $peers.join(', ') %>\n",
  check(context) {
    for (const node of context.nodes('render-expression', 'embedded')) {
      const printed = withoutParentheses(node.expression);
      const call = asCall(printed);
      if (node.kind === 'render-expression' && call?.name === 'each') {
        const message = "'each' gives back what it went through, and '<%=' prints that too";
        context.report(node, message, "Open the tag with '<%'.");
      } else checkCollection(context, printed);
    }
  },
};

function checkCollection(context: LintContext, node: Node): void {
  const type = tellingTypeOf(context, node);
  if (!mayBe(type, 'Array', 'Hash') || isInMessage(context, node)) return;
  const value = shownAsOperand(context, node);
  const isSure = mustBe(type, 'Array', 'Hash', 'Undef');
  const subject = `${value} ${isSure ? 'is' : 'may be'}`;
  const json = `or stdlib::to_json(${shown(context, node)})`;
  if (!mayBe(type, 'Array')) {
    const hint = `Go through it with ${value}.each |$key, $value| { … }, ${json}.`;
    context.report(node, `${subject} a Hash, which is written as {key => value}`, hint);
    return;
  }
  const list = mustBe(type, 'Array') ? value : `Array(${shown(context, node)}, true)`;
  context.report(
    node,
    `${subject} an Array, which is written as [a, b]`,
    `Write ${list}.join(', '), ${json}.`,
    isSure && (mustBe(valuesOf(type), 'Integer', 'Float') || HAS_BRACKETED_LISTS.test(context.source.name))
      ? 'notice'
      : 'warning',
  );
}
