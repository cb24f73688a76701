import { isMatchVariable } from '../../runtime/variables.ts';
import type { Node, Template, Variable } from '../../syntax/ast.ts';
import { analyse } from '../analysis/analysis.ts';
import { variablesOfClass } from '../analysis/class-variables.ts';
import { TOP_SCOPE_NAMES } from '../analysis/facts.ts';
import type { Modules } from '../modules.ts';
import type { Analysis, Rule } from '../rule.ts';
import { isAskedAbout } from '../rules/names/defined-guards.ts';
import { isLegacyFact } from '../rules/pitfalls/fact-replacements.ts';
import { isSeenByTemplates, titledDefinition } from './callers.ts';
import { eppCalls } from './calls.ts';

const FROM_OUTSIDE = new WeakMap<Template, ReadonlyMap<string, Variable>>();

/** The first read of each short name that the template does not set, and does not expect to be absent. */
function readFromOutside(template: Template, modules: Modules): ReadonlyMap<string, Variable> {
  const known = FROM_OUTSIDE.get(template);
  if (known) return known;
  const analysis = analyse(template, modules);
  const reads = new Map<string, Variable>();
  for (const variable of analysis.nodes('variable')) {
    const { name } = variable;
    if (reads.has(name) || analysis.bindingOf(variable) || name.includes('::') || isMatchVariable(name)) continue;
    if (!isAskedAbout(analysis, variable, name)) reads.set(name, variable);
  }
  FROM_OUTSIDE.set(template, reads);
  return reads;
}

/** Where the caller has a variable that templates can't see: in its class, which gives it a full name, or not. */
function scopeOf(caller: Analysis, call: Node, name: string): 'class' | 'local' | undefined {
  const definition = titledDefinition(caller.template);
  const binding = caller.bindings.findLast(
    ({ name: own, lambda }) => own === name && (!lambda || (lambda.start <= call.start && call.end <= lambda.end)),
  );
  if (binding?.lambda) return 'local';
  const parent = definition?.kind === 'class' ? definition.parent : undefined;
  const isOwn = binding ? !isSeenByTemplates(caller.template) : definition && (name === 'name' || name === 'title');
  if (!isOwn && !(parent && variablesOfClass(caller.modules, parent).variables.has(name))) return undefined;
  return definition?.kind === 'class' ? 'class' : 'local';
}

/** Whether the template may well mean a variable of the top scope, of which the caller has a namesake or a copy. */
function mayBeGlobal({ bindings, source, modules }: Analysis, name: string): boolean {
  const isFact = TOP_SCOPE_NAMES.has(name) || isLegacyFact(name);
  const copy = new RegExp(`\\$\\{?::${name}\\b(?!::)|facts${isFact ? '\\b' : `\\[['"]${name}['"]\\]`}`);
  const values = bindings
    .filter((binding) => binding.name === name)
    .flatMap(({ parameter, assignments }) => [parameter?.default, ...assignments.map(({ value }) => value)]);
  const isCopy = values.some((value) => value && copy.test(source.text.slice(value.start, value.end)));
  return isCopy || modules.isSiteVariable(name);
}

export const CALLER_VARIABLE: Rule = {
  code: 'caller-variable',
  severity: 'warning',
  summary:
    'A template reads a variable of its caller by its short name. Unlike `template()` and `inline_epp()`, `epp()` shows a template only the values that are passed, facts, and the variables of the top scope and the node.',
  examplesAreManifests: true,
  given: { 'demo/templates/port.epp': 'port <%= $port %>\n' },
  wrong: "class demo (Integer $port = 80) {\n  file { '/etc/demo': content => epp('demo/port.epp') }\n}\n",
  right:
    "class demo (Integer $port = 80) {\n  file { '/etc/demo': content => epp('demo/port.epp', {'port' => $port}) }\n}\n",
  check(context) {
    for (const { call, template, title, given, complete, isInline } of eppCalls(context)) {
      if (isInline || (!complete && !template.parameters)) continue;
      for (const [name, read] of readFromOutside(template, context.modules)) {
        const scope = given.has(name) ? undefined : scopeOf(context, call, name);
        if (!scope || mayBeGlobal(context, name)) continue;
        const { line } = template.source.position(read.at);
        const pass = `Pass '${name}' => $${name}${template.parameters ? ' and add it to the parameter list' : ''}`;
        const qualify =
          scope === 'class' ? `, or write $${titledDefinition(context.template)?.name}::${name} there` : '';
        const message = `${title} reads $${name} on line ${line}, but can't see its caller's $${name}`;
        context.report(call.callee, message, `${pass}${qualify}.`);
      }
    }
  },
};
