// The rules about which file a call names.
import { withEpp } from '../../syntax/names.ts';
import type { Lookup } from '../modules.ts';
import type { Analysis, Rule } from '../rule.ts';
import { isInManifest } from './callers.ts';
import { type TemplateUse, templateUses } from './calls.ts';
import { type Language, languageOf } from './language.ts';

function fileOf({ modules }: Analysis, { language, text }: TemplateUse): Lookup<string> {
  return modules.templateText(language === 'EPP' ? withEpp(text) : text);
}

/** The language that the template is in, if that is not the one that the function reads. */
function otherLanguage(analysis: Analysis, use: TemplateUse): Language | undefined {
  const { text, language } = use;
  const content = use.isInline ? text : fileOf(analysis, use).found;
  if (content !== undefined) return languageOf(content) === language ? undefined : languageOf(content);
  // epp('a/b.erb') looks for a/b.erb.epp.
  const asWritten = analysis.modules.templateText(text).found;
  if (asWritten === undefined) return undefined;
  return (languageOf(asWritten) ?? (text.endsWith('.erb') ? 'ERB' : 'EPP')) === 'ERB' ? 'ERB' : undefined;
}

/** For a file that is there under a name that differs only in its extension. */
function extensionHint({ modules }: Analysis, { text, language }: TemplateUse): string | undefined {
  const exists = (name: string): boolean => modules.templateText(name).found !== undefined;
  if (exists(text)) return `epp() adds .epp to a name that lacks it. Rename the file to ${withEpp(text)}.`;
  const stem = text.replace(/\.(epp|erb)$/, '');
  if (language === 'EPP') return exists(`${stem}.erb`) ? `Did you mean template('${stem}.erb')?` : undefined;
  if (exists(`${stem}.erb`)) return `Did you mean '${stem}.erb'?`;
  return exists(`${stem}.epp`) ? `Did you mean epp('${stem}.epp')?` : undefined;
}

export const UNKNOWN_TEMPLATE: Rule = {
  code: 'unknown-template',
  severity: 'error',
  summary:
    "`epp()` or `template()` names a template that its module does not have. It is a warning where the name is only a parameter's default, or where a template seems to misspell the module.",
  given: { 'demo/templates/header.epp': '# Managed by Puppet\n' },
  wrong: "<%= epp('demo/templates/header.epp') -%>\n",
  right: "<%= epp('demo/header.epp') -%>\n",
  check(context) {
    for (const use of templateUses(context)) {
      const { argument, text, isDefault } = use;
      if (use.isInline || use.isGuarded || (isDefault && !text.includes('/'))) continue;
      const { absent } = fileOf(context, use);
      if (!absent || (!absent.certain && isInManifest(context.template))) continue;
      if (isDefault ? context.modules.templateText(text).found !== undefined : otherLanguage(context, use)) continue;
      const message = `There is no template '${text}'${isDefault ? ", which is this parameter's default" : ''}`;
      const severity = absent.certain && !isDefault ? 'error' : 'warning';
      context.report(argument, message, extensionHint(context, use) ?? absent.hint, severity);
    }
  },
};

const FUNCTIONS: Readonly<Record<Language, string>> = { EPP: 'epp', ERB: 'template' };

export const WRONG_TEMPLATE_LANGUAGE: Rule = {
  code: 'wrong-template-language',
  severity: 'error',
  summary:
    'An EPP template is given to `template()` or `inline_template()`, or an ERB template to `epp()` or ' +
    '`inline_epp()`. Lint tells the language from the code in the tags. This is only a warning for a file that is ' +
    'not named `.epp` and whose tags hold only Puppet variables, which ERB prints as nothing.',
  examplesAreManifests: true,
  given: { 'demo/templates/motd.epp': "Welcome to <%= $facts['networking']['fqdn'] %>\n" },
  wrong: "class demo {\n  file { '/etc/motd': content => template('demo/motd.epp') }\n}\n",
  right: "class demo {\n  file { '/etc/motd': content => epp('demo/motd.epp') }\n}\n",
  check(context) {
    for (const use of templateUses(context)) {
      const { argument, text, isInline, functionName, language } = use;
      const actual = use.isDefault || use.isGuarded ? undefined : otherLanguage(context, use);
      if (!actual) continue;
      const message = `${isInline ? 'This text' : text} is ${actual}, but ${functionName}() reads ${language}`;
      const hint = `Call ${isInline ? 'inline_' : ''}${FUNCTIONS[actual]}(), or rewrite the template in ${language}.`;
      context.report(argument, message, hint, actual === 'ERB' || text.endsWith('.epp') ? 'error' : 'warning');
    }
  },
};
