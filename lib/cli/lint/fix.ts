import { accessSync, constants, readFileSync } from 'node:fs';
import { repaired } from '../../lint/repair.ts';
import { writeAtomically } from '../../stores/local/atomic-write.ts';
import { causeOf } from '../../stores/local/file-errors.ts';
import { EppError } from '../../syntax/diagnostic.ts';
import { log } from '../output/diagnostics.ts';
import type { Finding, Outcome } from './outcome.ts';

/** A repair may uncover another finding, or have to wait for one that it overlaps. This ends any that undo each other. */
const MOST_PASSES = 20;

/** Lints and repairs until nothing more can be repaired. The outcome's findings are those that remain. */
export function fixAll(lint: () => Outcome): Outcome {
  const fixed: Finding[] = [];
  for (let pass = 0; ; pass++) {
    const outcome = lint();
    const before = fixed.length;
    const refusals: string[] = [];
    for (const [file, findings] of pass < MOST_PASSES ? repairableByFile(outcome) : []) {
      const result = fixFile(file, findings);
      if (typeof result === 'string') refusals.push(`${file} was not fixed: ${result}`);
      else fixed.push(...result);
    }
    if (fixed.length > before) continue;
    for (const refusal of refusals) log('warning', refusal);
    return { ...outcome, fixed };
  }
}

function repairableByFile({ findings }: Outcome): Map<string, Finding[]> {
  const files = new Map<string, Finding[]>();
  for (const finding of findings.filter(({ repair }) => repair)) {
    if (!files.get(finding.file)?.push(finding)) files.set(finding.file, [finding]);
  }
  return files;
}

/** Gives the findings that were repaired, or why the file was left alone. */
function fixFile(file: string, findings: readonly Finding[]): Finding[] | string {
  const [{ sourceText = '' }] = findings;
  const { text, applied } = repaired(sourceText, findings);
  if (applied.length === 0) return 'the repair would leave it invalid';
  try {
    // Replacing a file takes only the right to write to its folder.
    accessSync(file, constants.W_OK);
    if (!readFileSync(file).equals(Buffer.from(sourceText))) return 'it changed while it was being linted';
    writeAtomically(file, text);
    return applied;
  } catch (error) {
    return error instanceof EppError ? error.message : causeOf(error);
  }
}
