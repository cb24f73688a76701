// What both forms of `epp diff` share.
import type { FleetReport } from '../../fleet/report.ts';
import type { SiteReport } from '../../fleet/site/report.ts';
import { WARNING_CODE } from '../../fleet/warnings.ts';
import { type Arguments, misuse } from '../flags/command.ts';
import type { Roster } from '../fleet/html/roster.ts';
import type { Subject } from '../fleet/html/summary.ts';
import { htmlPathOf, writeHtml } from '../fleet/html-flag.ts';
import { printFleetReport } from '../fleet/print.ts';

const SAME = 0;
const DIFFERENT = 1;
export const TROUBLE = 2;

/** Prints the report, and gives the exit status. Only a page needs the roster. */
export async function conclude(
  args: Arguments,
  subject: Subject,
  result: FleetReport | SiteReport,
  roster: () => Roster,
): Promise<number> {
  const htmlPath = htmlPathOf(args);
  try {
    printFleetReport(args, result);
  } finally {
    // Even if standard output has closed, as after `| head`.
    if (htmlPath !== undefined) await writeHtml(htmlPath, subject, result, roster());
  }
  return result.unchanged === result.nodes && result.warned === 0 ? SAME : DIFFERENT;
}

export function threadsOf(args: Arguments): number | undefined {
  const threads = args.wholeNumber('threads');
  return threads === 0 ? misuse('--threads takes 1 or more') : threads;
}

export function acceptedCodes(args: Arguments): string[] {
  const codes = args.all('accept-warning').flatMap((list) => list.split(',').map((code) => code.trim()));
  const bad = codes.find((code) => !WARNING_CODE.test(code));
  if (bad === undefined) return codes;
  return misuse(
    `--accept-warning takes a code, not '${bad}'`,
    "The code of 'warning[hiera-backend]' is hiera-backend.",
  );
}
