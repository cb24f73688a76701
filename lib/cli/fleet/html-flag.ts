import type { FleetReport } from '../../fleet/report.ts';
import type { SiteReport } from '../../fleet/site/report.ts';
import type { RunChanges } from '../../service/runs/run.ts';
import { type Arguments, type Flag, misuse } from '../flags/command.ts';
import type { Roster } from './html/roster.ts';
import type { Subject } from './html/summary.ts';

export const HTML_FLAG: Flag = { value: 'FILE', help: 'Also write the report as one self-contained web page' };

export function htmlPathOf(args: Arguments): string | undefined {
  const path = args.text('html');
  if (path === '' || path === '-') misuse('--html takes the name of a file', 'Standard output has the usual report.');
  return path;
}

export async function writeHtml(
  path: string,
  subject: Subject,
  report: FleetReport | RunChanges | SiteReport,
  roster?: Roster,
): Promise<void> {
  const { formatPage } = await import('./html/page.ts');
  const { writeAtomically } = await import('../../stores/local/atomic-write.ts');
  writeAtomically(path, formatPage(subject, report, roster));
}
