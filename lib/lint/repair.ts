import { EppError, isError } from '../syntax/diagnostic.ts';
import { parseTemplate } from '../syntax/parse.ts';
import { Source } from '../syntax/source.ts';
import { validateTemplate } from '../syntax/validate.ts';
import { budget, DEFAULT_LIMITS } from '../values/budget.ts';
import type { Edit, Repair } from './rule.ts';

/** A template with its findings' repairs made, but for those that touch an earlier one or would leave it invalid. */
export function repaired<Found extends { readonly repair?: Repair }>(
  original: string,
  findings: readonly Found[],
): { text: string; applied: Found[] } {
  const attempt = (isWanted: (edits: readonly Edit[]) => boolean) => {
    const edits: Edit[] = [];
    const applied = findings.filter(({ repair = [] }) => {
      const overlaps = repair.some(({ start, end }) => edits.some((other) => start <= other.end && other.start <= end));
      if (repair.length === 0 || overlaps || !isWanted([...edits, ...repair])) return false;
      edits.push(...repair);
      return true;
    });
    return { text: edited(original, edits), applied };
  };
  const all = attempt(() => true);
  return isValid(all.text) ? all : attempt((edits) => isValid(edited(original, edits)));
}

function edited(original: string, edits: readonly Edit[]): string {
  let result = '';
  let from = 0;
  for (const { start, end, text } of edits.toSorted((a, b) => a.start - b.start)) {
    result += original.slice(from, start) + text.replaceAll('\n', lineEndingAt(original, start));
    from = end;
  }
  return result + original.slice(from);
}

function lineEndingAt(text: string, offset: number): string {
  const next = text.indexOf('\n', offset);
  return text[(next < 0 ? text.lastIndexOf('\n') : next) - 1] === '\r' ? '\r\n' : '\n';
}

function isValid(text: string): boolean {
  try {
    return budget.run(DEFAULT_LIMITS, () => !validateTemplate(parseTemplate(new Source('', text))).some(isError));
  } catch (error) {
    if (error instanceof EppError) return false;
    throw error;
  }
}
