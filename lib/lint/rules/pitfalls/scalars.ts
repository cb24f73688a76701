// Ruby's ways to treat one value as a list of one.

import type { Node } from '../../../syntax/ast.ts';
import { withoutParentheses } from '../../../syntax/walk.ts';
import { asCall, partsOf } from '../../analysis/calls-and-literals.ts';
import { mayBe, mustBe } from '../../analysis/type-kinds.ts';
import type { LintContext, Rule } from '../../rule.ts';
import { shown, shownAsOperand } from './expression-text.ts';
import { tellingTypeOf } from './false-alarms.ts';

const ITERATORS = ['each', 'reverse_each', 'map', 'filter', 'reduce', 'any', 'all'];
/** A block that names its parameter so means to go through characters. */
const CHARACTER = /^_?(c|ch|chr|char|character|letter|digit)$/;
const DOES_NOT_WRAP =
  'Array() does not wrap a single value: it splits a String into characters, and counts up to an Integer';

export const arrayOfScalar: Rule = {
  code: 'array-of-scalar',
  severity: 'warning',
  summary:
    '`Array($x)` is called on a value that may not be an Array. Unlike Ruby, Puppet does not wrap the value: ' +
    "`'ab'` becomes `['a', 'b']`, `3` becomes `[0, 1, 2]`, and undef fails. This is only a notice if the type of " +
    '`$x` is unknown.',
  wrong: "<%- | Variant[String, Array[String]] $hosts | -%>\nallow <%= Array($hosts).join(' ') %>\n",
  right: "<%- | Variant[String, Array[String]] $hosts | -%>\nallow <%= Array($hosts, true).join(' ') %>\n",
  check(context) {
    for (const node of context.nodes('call', 'method-call')) {
      const { name, args } = partsOf(node);
      if (name !== 'new' || args.length !== 2) continue;
      const target = args[0].kind === 'access' ? args[0].target : args[0];
      if (target.kind === 'type-name' && target.name === 'Array')
        checkConversion(context, node, args[0], withoutParentheses(args[1]));
    }
  },
};

function checkConversion(context: LintContext, call: Node, target: Node, value: Node): void {
  const type = context.typeOf(value);
  const isStored = value.kind === 'variable' || value.kind === 'access';
  const wrapped = `${shown(context, target)}(${shown(context, value)}, true)`;
  if (!type) {
    // `Array($hash).sort` is the usual way to sort a Hash, and wrapping would break it.
    if (!isStored || asCall(context.parentOf(call))?.name === 'sort') return;
    context.report(call, DOES_NOT_WRAP, `Unless it is always an Array or a Hash, write ${wrapped}.`, 'notice');
  } else if (mayBe(type, 'String', 'Integer', 'Float', 'Boolean')) {
    // A literal is split, or a length counted up to, on purpose.
    if (value.kind === 'string' || (!isStored && mustBe(type, 'Integer'))) return;
    context.report(call, DOES_NOT_WRAP, `Write ${wrapped}.`);
  } else if (mayBe(type, 'Undef')) {
    const hint = mayBe(type, 'Hash') ? `Put it inside 'if ${shown(context, value)} { … }'.` : `Write ${wrapped}.`;
    context.report(call, 'Array() fails on undef', hint);
  }
}

export const iteratedString: Rule = {
  code: 'iterated-string',
  severity: 'warning',
  summary:
    'A function such as `each` or `map` is called on a value that may be a String. The block then runs once for ' +
    'each character.',
  wrong:
    '<%- | Variant[String, Array[String]] $names | -%>\n<% $names.each |$name| { -%>\nname <%= $name %>\n<% } -%>\n',
  right:
    '<%- | Variant[String, Array[String]] $names | -%>\n' +
    '<% Array($names, true).each |$name| { -%>\nname <%= $name %>\n<% } -%>\n',
  check(context) {
    for (const { name, args, lambda } of context.nodes('call', 'method-call').map(partsOf)) {
      const [subject] = args;
      if (!ITERATORS.includes(name) || !subject || subject.kind === 'string') continue;
      const type = tellingTypeOf(context, subject);
      if (!mayBe(type, 'String')) continue;
      const isText = mustBe(type, 'String', 'Undef');
      if (isText && CHARACTER.test(lambda?.parameters.at(-1)?.name ?? '')) continue;
      const value = shownAsOperand(context, subject);
      const wrap = `Write Array(${shown(context, subject)}, true).${name}`;
      context.report(
        subject,
        `${value} ${isText ? 'is' : 'may be'} a String, and '${name}' goes through a String character by character`,
        mayBe(type, 'Hash')
          ? `Deal with that case first: if ${value} =~ String { … } else { … }.`
          : `${wrap}${isText ? `, or ${value}.split('').${name} for the characters` : ''}.`,
      );
    }
  },
};
