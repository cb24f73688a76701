import type { Node, Parameter } from '../../../syntax/ast.ts';
import { didYouMean } from '../../../syntax/suggest.ts';
import { fitsTemplateParameter, type PuppetType } from '../../../types/index.ts';
import { EnumType } from '../../../types/scalars.ts';
import { asCall } from '../../analysis/calls-and-literals.ts';
import { mayBe, membersOf, mustBe } from '../../analysis/type-kinds.ts';
import { isInManifest } from '../../callers/callers.ts';
import { type EppCall, eppCalls } from '../../callers/calls.ts';
import { origin } from '../../callers/known-values.ts';
import type { LintContext, Rule } from '../../rule.ts';
import { typeMismatch } from './type-mismatch.ts';

const EXAMPLE_FILES = {
  'demo/templates/listen.epp': '<%- | Integer $port, String $host = "*" | -%>\nlisten <%= $host %>:<%= $port %>\n',
};

/** A template with no parameter list takes any values. */
function templateCalls(context: LintContext): (EppCall & { readonly parameters: readonly Parameter[] })[] {
  return eppCalls(context).flatMap((call) => {
    const { parameters } = call.template;
    return parameters ? [{ ...call, parameters }] : [];
  });
}

/** A Deferred fits any type. In a manifest, what looks like a fact may be inherited, or a node's variable. */
function mayBeAnything(context: LintContext, value: Node): boolean {
  const node = origin(context, value);
  const type = context.typeOf(value);
  if (type && membersOf(type).some(({ name }) => name === 'Deferred')) return true;
  const made = asCall(node)?.args[0];
  if (made?.kind === 'type-name' && made.name === 'Deferred') return true;
  const isOutside = node.kind === 'variable' && !node.name.includes('::') && !context.bindingOf(node);
  return isOutside && isInManifest(context.template);
}

/** What a variable was given, unless a test around the call may have ruled that value out. */
function constantIn(context: LintContext, value: Node): Node {
  return context.guardsOf(value).length === 0 ? origin(context, value) : value;
}

/** Strings are all of one kind, but an Enum has few enough to try. */
function enumMismatch(given: PuppetType | undefined, wanted: PuppetType): string | undefined {
  const neverFits = (member: PuppetType): boolean =>
    member instanceof EnumType &&
    !member.ignoresCase &&
    member.values.length > 0 &&
    !member.values.some((each) => fitsTemplateParameter(wanted, each));
  return given && membersOf(given).every(neverFits) ? `must be ${wanted.print()}, but is ${given.print()}` : undefined;
}

export const MISSING_ARGUMENT: Rule = {
  code: 'missing-argument',
  severity: 'error',
  summary: 'An `epp()` call gives no value for a parameter that has no default. An `Optional` type is not a default.',
  given: EXAMPLE_FILES,
  wrong: "<%= epp('demo/listen.epp', {'host' => 'web01'}) -%>\n",
  right: "<%= epp('demo/listen.epp', {'host' => 'web01', 'port' => 80}) -%>\n",
  check(context) {
    for (const { call, title, parameters, given, complete } of templateCalls(context)) {
      for (const { name } of parameters.filter((each) => complete && !each.default && !given.has(each.name))) {
        const hint = `Pass '${name}' => …, or give the parameter a default.`;
        context.report(call.callee, `${title} needs a value for $${name}`, hint);
      }
    }
  },
};

export const UNKNOWN_ARGUMENT: Rule = {
  code: 'unknown-argument',
  severity: 'error',
  summary:
    "An `epp()` call passes a value that is not in the template's parameter list. This is only a warning if the " +
    'value may be undef, because Puppet accepts undef under any name.',
  given: EXAMPLE_FILES,
  wrong: "<%= epp('demo/listen.epp', {'port' => 80, 'hots' => 'web01'}) -%>\n",
  right: "<%= epp('demo/listen.epp', {'port' => 80, 'host' => 'web01'}) -%>\n",
  check(context) {
    for (const { title, parameters, given, placeOf } of templateCalls(context)) {
      const names = parameters.map(({ name }) => name);
      for (const [name, { key, value }] of given) {
        // Puppet takes an undef under any name.
        const type = context.typeOf(value);
        if (names.includes(name) || mustBe(type, 'Undef')) continue;
        const hint = didYouMean(name, names) ?? 'Remove it, or add it to the parameter list.';
        context.report(
          placeOf(key),
          `${title} has no parameter $${name}`,
          hint,
          mayBe(type, 'Undef') ? 'warning' : 'error',
        );
      }
    }
  },
};

export const MISTYPED_ARGUMENT: Rule = {
  code: 'mistyped-argument',
  severity: 'error',
  summary: "An `epp()` call passes a value that can't have the type that the template declares for it.",
  given: EXAMPLE_FILES,
  wrong: "<%= epp('demo/listen.epp', {'port' => '80'}) -%>\n",
  right: "<%= epp('demo/listen.epp', {'port' => 80}) -%>\n",
  check(context) {
    for (const { title, parameters, given, placeOf } of templateCalls(context)) {
      for (const parameter of parameters) {
        const { value, isFinal } = given.get(parameter.name) ?? {};
        const type = value && isFinal && !mayBeAnything(context, value) && context.typeNamedBy(parameter.type);
        if (!type) continue;
        const problem =
          typeMismatch(context, value, type) ??
          typeMismatch(context, constantIn(context, value), type) ??
          enumMismatch(context.typeOf(value), type);
        // Undef stands for the default.
        if (!problem || (parameter.default && mayBe(context.typeOf(value), 'Undef'))) continue;
        const hint = "Convert the value, or change the parameter's type.";
        context.report(
          placeOf(value),
          `Parameter $${parameter.name} of ${title.replace(/^The /, 'the ')} ${problem}`,
          hint,
        );
      }
    }
  },
};
