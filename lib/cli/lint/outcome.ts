import type { LintFinding } from '../../lint/lint.ts';
import { RULES } from '../../lint/rules.ts';
import { counted } from '../output/progress.ts';

/** `file` is relative to the current folder, with `/` between its parts. */
export type Finding = LintFinding & { file: string };

export interface Outcome {
  /** How many templates were linted, and how many a project file left out. */
  readonly templates: number;
  readonly ignored: number;
  /** How many manifests were read for their calls. */
  readonly manifests: number;
  readonly findings: readonly Finding[];
  /** The absolute paths of the files that were linted whole. */
  readonly paths: readonly string[];
  /** Where a baseline applies: how many findings it hid, and how many of its entries are no longer found. */
  readonly baseline?: { readonly hidden: number; readonly gone: number };
  /** With `--fix`, the findings that were repaired. */
  readonly fixed?: readonly Finding[];
}

const TROUBLE_CODES = ['unreadable', 'internal'];
const RULE_CODES = new Set(RULES.map(({ code }) => code));

/** Whether it says that lint could not do its work, rather than what is wrong with a file. */
export function isTrouble({ code }: Finding): boolean {
  return TROUBLE_CODES.includes(code);
}

/** An error that is no rule's means that the rules did not run on the file. */
export function leavesUnchecked(finding: Finding): boolean {
  return isTrouble(finding) || (finding.severity === 'error' && !RULE_CODES.has(finding.code));
}

export function countsOf({ findings }: Outcome): { errors: number; warnings: number; notices: number } {
  const count = (wanted: string) => findings.filter(({ severity }) => severity === wanted).length;
  return { errors: count('error'), warnings: count('warning'), notices: count('notice') };
}

export function summaryOf(outcome: Outcome): string {
  const { errors, warnings, notices } = countsOf(outcome);
  const found = [counted(errors, 'error'), counted(warnings, 'warning'), counted(notices, 'notice')].join(', ');
  const ignored = outcome.ignored > 0 ? ` (${outcome.ignored} ignored)` : '';
  const manifests = outcome.manifests > 0 ? ` and ${counted(outcome.manifests, 'manifest')}` : '';
  return `Linted ${counted(outcome.templates, 'template')}${manifests}${ignored}: ${outcome.findings.length > 0 ? found : 'no findings'}\n`;
}

/** For the formats that have one place for text. */
export function messageWithHint({ message, hint }: Finding): string {
  return hint ? `${message}\n${hint}` : message;
}
