import type { Template } from '../syntax/ast.ts';
import { type Diagnostic, diagnosticAt, EppError, isError } from '../syntax/diagnostic.ts';
import { parseTemplate } from '../syntax/parse.ts';
import type { Source } from '../syntax/source.ts';
import { validateTemplate } from '../syntax/validate.ts';
import { budget, DEFAULT_LIMITS } from '../values/budget.ts';
import { analyse } from './analysis/analysis.ts';
import { type DisableComment, disableCommentsIn, isSwitchedOff } from './disable-comments.ts';
import { type Modules, NO_MODULES } from './modules.ts';
import type { Analysis, LintContext, Repair, Rule } from './rule.ts';
import { RULES } from './rules.ts';

export interface LintOptions {
  /** The codes of rules not to run. */
  readonly disabled?: readonly string[];
  /** Whether findings carry their repairs. Those are for `--fix`, and are no part of any answer. */
  readonly repairs?: boolean;
}

/** `sourceText` comes with a repair, and is the text that its offsets are in. */
export type LintFinding = Diagnostic & { readonly repair?: Repair; readonly sourceText?: string };

/** Of each rule. Locating a finding takes time in proportion to its line, so a huge faulty line must not add up. */
const MOST_FINDINGS = 100;

/** Validation's findings and the rules', in source order. The rules run only on a valid template. */
export function lintTemplate(
  template: Template,
  validation: readonly Diagnostic[],
  modules: Modules,
  options: LintOptions = {},
): LintFinding[] {
  if (validation.some(isError)) return inSourceOrder(validation);
  const analysis = analyse(template, modules);
  return inSourceOrder([...validation, ...applyRules(RULES, analysis, disableCommentsIn(analysis), options)]);
}

export function inSourceOrder(findings: readonly LintFinding[]): LintFinding[] {
  return findings.toSorted((a, b) => (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0));
}

/** Lints with no modules at all, and says nothing of what only they could tell. */
export function lintAlone(source: Source, options?: LintOptions): LintFinding[] {
  try {
    return budget.run(DEFAULT_LIMITS, () => {
      const template = parseTemplate(source);
      return lintTemplate(template, validateTemplate(template), NO_MODULES, options);
    });
  } catch (error) {
    if (error instanceof EppError) return [error.toDiagnostic()];
    throw error;
  }
}

export function applyRules(
  rules: readonly Rule[],
  analysis: Analysis,
  comments: readonly DisableComment[],
  { disabled = [], repairs }: LintOptions,
): LintFinding[] {
  const { source } = analysis;
  return rules
    .filter(({ code }) => !disabled.includes(code))
    .flatMap((rule) => {
      const findings: LintFinding[] = [];
      const report: LintContext['report'] = (at, message, hint, severity = rule.severity, repair) => {
        const offset = typeof at === 'number' ? at : at.at;
        if (findings.length === MOST_FINDINGS) return;
        if (comments.length > 0 && isSwitchedOff(comments, rule.code, source.position(offset).line)) return;
        const finding = diagnosticAt({ source, offset }, severity, rule.code, message, hint);
        findings.push(repairs && repair && rule.fixes ? { ...finding, repair, sourceText: source.text } : finding);
      };
      rule.check?.({ ...analysis, report });
      return findings;
    });
}
