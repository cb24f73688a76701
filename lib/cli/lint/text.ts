import { locationText, report } from '../output/diagnostics.ts';
import { counted } from '../output/progress.ts';
import type { Finding } from './outcome.ts';

/** Errors and warnings in full, and then a line for each rule's notices unless those are wanted in full too. */
export function reportFindings(findings: readonly Finding[], listsNotices: boolean): void {
  const isSummed = ({ severity }: Finding): boolean => severity === 'notice' && !listsNotices;
  report(findings.filter((finding) => !isSummed(finding)));
  const notices = findings.filter(isSummed);
  const codes = [...new Set(notices.map(({ code }) => code))].sort();
  report(
    codes.map((code) => {
      const own = notices.filter((notice) => notice.code === code);
      return { severity: 'notice', code, message: `${countInFiles(own)} (--notices lists them)` };
    }),
  );
}

/** A line for each finding that `--fix` repaired. */
export function reportFixed(fixed: readonly Finding[]): void {
  const lineOf = ({ code, file, line }: Finding): string => `Fixed ${code} at ${locationText({ file, line })}`;
  report(fixed.map((finding) => ({ severity: 'notice', code: 'log', message: lineOf(finding) })));
}

export function countInFiles(findings: readonly Finding[]): string {
  return `${counted(findings.length, 'finding')} in ${counted(new Set(findings.map(({ file }) => file)).size, 'file')}`;
}
