import type { SiteReport, Uncovered } from '../../../fleet/site/report.ts';
import { visible } from '../../output/diagnostics.ts';
import { counted } from '../../output/progress.ts';

/** A sentence of our own, and the users' names that it is about. */
export interface Statement {
  readonly text: string;
  readonly items: readonly string[];
}

export function failedCount({ failures }: SiteReport, before: boolean): number {
  return failures.reduce((sum, { nodes, failedBefore }) => sum + (failedBefore === before ? nodes.length : 0), 0);
}

/** For the top of a report, where "0 changed" must not pass for the whole story. */
export function gapsOf(report: SiteReport): string | undefined {
  const { unknownFiles, standIns, ignored, unusedEdits } = report.coverage;
  const gaps = [
    report.failed > 0 && `${counted(report.failed, 'node')} that failed`,
    unknownFiles.length > 0 && `${counted(unknownFiles.length, 'file')} of unknown content`,
    standIns.length > 0 && `encrypted values in ${counted(standIns.length, 'file')}`,
    ignored.length > 0 && `changes under ${counted(ignored.length, 'ignore rule')}`,
    unusedEdits.length > 0 && `${counted(unusedEdits.length, 'edited file')} that no node used`,
  ].filter((gap) => gap !== false);
  return gaps.length > 0 ? `Not covered: ${gaps.join(', ')}. See Coverage, at the end.` : undefined;
}

/** What a report covers and what it can't, in the same words in every form. */
export function coverageOf({ nodes, failed, coverage }: SiteReport): Statement[] {
  const { files, resources, unknownFiles, standIns, ignored, unusedEdits, volatileNodes, filteredNodes } = coverage;
  const statements: Statement[] = [];
  const say = (text: string, items: readonly string[] = []): void => {
    statements.push({ text, items });
  };
  const list = (text: string, items: readonly string[]): void => {
    if (items.length > 0) say(`${text} (${items.length}):`, items);
  };
  // A run of a job compares files alone.
  const besides = resources > 0 ? ` and ${counted(resources, 'resource')}` : '';
  const consequence = resources > 0 ? 'only their resources were compared' : 'they were left out';
  say(`Covered ${counted(files, 'file')}${besides} on ${counted(nodes - failed, 'node')}.`);
  // Every catalog has its main stage.
  if (resources > 0 && resources === nodes - failed) {
    say('Every catalog is empty. If an ENC gives the nodes their classes, name it with --enc or --enc-dir.');
  }
  if (failed > 0) say(`${counted(failed, 'node')} failed, and could not be compared.`);
  if (filteredNodes > 0) say(`The filter left out ${counted(filteredNodes, 'node')}.`);
  list(`Files whose content is unknown, so that ${consequence}`, unknownFiles.map(itemOf));
  list('Files that hold a stand-in for an encrypted value', standIns.map(itemOf));
  list('Ignore rules that left changes out', ignored.map(itemOf));
  list('Edited files that no node used', unusedEdits.map(visible));
  if (volatileNodes > 0) {
    say(`${counted(volatileNodes, 'node')} used the clock or randomness. Both sides were given the same values.`);
  }
  say(
    coverage.puppetdb
      ? 'Exported resources and queries came from PuppetDB.'
      : "No PuppetDB was asked, so other nodes' exported resources and PuppetDB queries are not covered.",
  );
  return statements;
}

function itemOf({ subject, reason, nodes }: Uncovered): string {
  return visible(`${subject} (${counted(nodes, 'node')})${reason === undefined ? '' : `: ${reason}`}`);
}
