import type { Node, Variable } from '../../../syntax/ast.ts';
import { withoutLeadingColons } from '../../../syntax/names.ts';
import { quoteString } from '../../../values/quote.ts';
import { asCall, literalText, partsOf } from '../../analysis/calls-and-literals.ts';
import type { LintContext, LintSeverity, Repair, Rule } from '../../rule.ts';
import { isExact, literalRepair, variableRepair } from './fact-repairs.ts';
import { replacementOf } from './fact-replacements.ts';
import { ancestorsOf } from './false-alarms.ts';

/** Where there is no parameter list, these are nearly always values that the caller passes. */
const EVERYDAY_WORDS = /^(g?id|uuid|domain|network|netmask|interfaces|zones|zonename|uptime|selinux|manufacturer)$/;
/** And these are as often values as facts. */
const AMBIGUOUS = /^(fqdn|hostname|ipaddress6?|macaddress|architecture|serialnumber|productname)$/;

export const legacyFact: Rule = {
  code: 'legacy-fact',
  severity: 'warning',
  summary:
    'The template reads a legacy fact, which Puppet 8 agents send only if `include_legacy_facts` is set. Reading ' +
    'it as a variable fails the render, and reading it from `$facts` or `fact()` gives undef. In a template with ' +
    'no parameter list, the caller may pass a value of that name, so `$fqdn` is only a notice and a common name ' +
    'such as `$id` is not reported. It is also a notice if a selector or `pick` falls back on a structured fact.',
  wrong: "ServerName <%= $facts['fqdn'] %>\n",
  right: "ServerName <%= $facts['networking']['fqdn'] %>\n",
  fixes:
    'It writes the structured fact instead, if that has the same value and its parent hash exists on every node. ' +
    "It leaves alone a short name that may be a passed value or your site's own variable.",
  check(context) {
    const rewrite = (node: Node, write: (path: Path) => string) => (path: Path) =>
      literalRepair(context, node, write(path));
    for (const variable of context.nodes('variable')) checkVariable(context, variable);
    for (const { target, keys } of context.nodes('access')) {
      if (!isFacts(target) || keys.length !== 1) continue;
      flag(context, keys[0], literalText(keys[0]), asAccess, rewrite(keys[0], asKeys));
    }
    for (const { name, args } of context.nodes('call', 'method-call').map(partsOf)) {
      const [first, second] = args;
      if (name === 'fact')
        flag(context, first, literalText(first), (path) => `fact(${dotted(path)})`, rewrite(first, dotted));
      else if (name === 'getvar') {
        const fact = /^(?:(?:::)?facts\.|::)(.*)$/.exec(literalText(first) ?? '')?.[1];
        const argument = (path: Path): string => dotted(['facts', ...path]);
        flag(context, first, fact, (path) => `getvar(${argument(path)})`, rewrite(first, argument));
      } else if ((name === 'get' || name === 'dig') && isFacts(first)) {
        const repair = rewrite(second, name === 'get' ? dotted : (path) => path.map(asKey).join(', '));
        flag(context, second, literalText(second), (path) => `$facts.get(${dotted(path)})`, repair);
      }
    }
  },
};

type Path = readonly (string | number)[];

function isFacts(node: Node | undefined): boolean {
  return node?.kind === 'variable' && /^(::)?facts$/.test(node.name);
}

function asKey(key: string | number): string {
  return typeof key === 'string' ? quoteString(key) : String(key);
}

/** What stands between the first bracket and the last. */
function asKeys(path: Path): string {
  return path.map(asKey).join('][');
}

function asAccess(path: Path): string {
  return `$facts[${asKeys(path)}]`;
}

function dotted(path: Path): string {
  return quoteString(path.map((key) => (String(key).includes('.') ? `"${key}"` : key)).join('.'));
}

function checkVariable(context: LintContext, variable: Variable): void {
  if (context.bindingOf(variable)) return;
  const { name } = variable;
  const mayBePassed = !context.template.parameters && !name.startsWith('::');
  if (mayBePassed && EVERYDAY_WORDS.test(name)) return;
  const isSurelyFact = !mayBePassed && !EVERYDAY_WORDS.test(name) && !AMBIGUOUS.test(name);
  const repair = (path: Path) => (isSurelyFact ? variableRepair(context, variable, asAccess(path)) : undefined);
  flag(context, variable, withoutLeadingColons(name), asAccess, repair, mayBePassed && AMBIGUOUS.test(name));
}

/** Code that serves old and new agents alike tries one, and then the other. */
function hasFallback(context: LintContext, node: Node, [hash]: Path): boolean {
  const choice = ancestorsOf(context, node).find((each) => each.kind === 'selector' || asCall(each)?.name === 'pick');
  if (!choice) return false;
  const isTested =
    choice.kind !== 'selector' || /=~ *(String|NotUndef|Undef)\b|\bundef\b/.test(textOf(context, choice));
  return (
    isTested && new RegExp(`\\bfacts?(\\[|\\.dig\\(|\\.get\\(|\\() *['"]?${hash}\\b`).test(textOf(context, choice))
  );
}

function textOf({ source }: LintContext, { start, end }: Node): string {
  return source.text.slice(start, end);
}

function flag(
  context: LintContext,
  node: Node,
  name: string | undefined,
  write: (path: Path) => string,
  repairTo: (path: Path) => Repair | undefined,
  doubtful = false,
): void {
  const replacement = name === undefined ? undefined : replacementOf(name);
  if (!replacement) return;
  const subject = doubtful ? `Unless the caller passes it, '${name}'` : `'${name}'`;
  const hints = [
    `Write ${write(replacement.path)}.`,
    replacement.difference,
    doubtful && 'If it is passed, declare it in a parameter list.',
  ];
  const severity: LintSeverity = doubtful || hasFallback(context, node, replacement.path) ? 'notice' : 'warning';
  const message = `${subject} is a legacy fact, which Puppet 8 no longer sends`;
  const repair = isExact(replacement) ? repairTo(replacement.path) : undefined;
  context.report(node, message, hints.filter(Boolean).join(' '), severity, repair);
}
