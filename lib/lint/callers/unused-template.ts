import { type Diagnostic, diagnosticAt } from '../../syntax/diagnostic.ts';
import type { Source } from '../../syntax/source.ts';
import { disableCommentsInText, isSwitchedOff } from '../disable-comments.ts';
import type { Rule } from '../rule.ts';

export const UNUSED_TEMPLATE: Rule = {
  code: 'unused-template',
  severity: 'notice',
  summary:
    'Nothing uses this EPP or ERB template. No manifest, Hiera data, template or Ruby file that lint can see ' +
    'names it, and no computed name could match it. The rule runs only when you lint a whole module that has ' +
    'manifests.',
  examplesAreManifests: true,
  given: { 'demo/templates/motd.epp': 'Managed by Puppet\n' },
  wrong: "class demo {\n  file { '/etc/motd': content => 'Managed by Puppet' }\n}\n",
  right: "class demo {\n  file { '/etc/motd': content => epp('demo/motd.epp') }\n}\n",
};

/** The finding for a template that nothing names, unless a comment in it switches the rule off. */
export function unusedFinding(source: Source, name: string): Diagnostic[] {
  const { code, severity } = UNUSED_TEMPLATE;
  if (isSwitchedOff(disableCommentsInText(source), code, 1)) return [];
  const hint = 'Delete it, unless code that is out of sight uses it.';
  // The first line has nothing to do with the finding.
  const { excerpt: _excerpt, ...finding } = diagnosticAt(
    { source, offset: 0 },
    severity,
    code,
    `Nothing calls ${name}`,
    hint,
  );
  return [finding];
}
