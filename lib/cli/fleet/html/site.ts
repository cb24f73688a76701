import { html } from 'hono/html';
import type { SiteChange, SiteReport } from '../../../fleet/site/report.ts';
import { visible } from '../../output/diagnostics.ts';
import { lineNumbersOf, notesOf, plain, titleOf } from '../site/changes.ts';
import { coverageOf } from '../site/coverage.ts';
import { batchListing, type Entry, entriesOf, entryTitleOf } from '../site/entries.ts';
import type { GapGroup } from './node-gaps.ts';
import { diffLinesOf, failureSection, type Section, section, sectionsOf, warningSection } from './sections.ts';

/** A longer list starts closed. */
const MOST_OPEN_ITEMS = 10;

/** Every group of a whole-node report, in the page's order. */
export function siteSectionsOf(report: SiteReport, gaps: readonly GapGroup[] = []): Section[] {
  const { failures, warnings, groups } = report;
  return [
    // Only a run's report has missing nodes and stale outputs.
    ...sectionsOf({ ...report, failures: [], warnings: [], groups: [] }),
    ...failures.filter(({ failedBefore }) => !failedBefore).map((group) => failureSection('broken', group)),
    ...warnings.map(warningSection),
    ...entriesOf(groups).flatMap(sectionsOfEntry),
    ...failures.filter(({ failedBefore }) => failedBefore).map((group) => failureSection('failing', group)),
    ...gaps.map((group) => section('uncovered', group.nodes, () => group.gaps.map(visible))),
  ];
}

/** The end of the page, which needs no script. `html` escapes every value. */
export function coverageSectionOf(report: SiteReport): ReturnType<typeof html> {
  const statements = coverageOf(report).map(({ text, items }) => {
    if (items.length === 0) return html`<p>${text}</p>`;
    const list = items.map((item) => html`<li>${item}</li>`);
    return html`<details ${items.length <= MOST_OPEN_ITEMS && 'open'}><summary>${text}</summary><ul>${list}</ul></details>`;
  });
  return html`<section id="coverage"><h2>Coverage</h2>${statements}</section>`;
}

export function hasGapsOnNodes({ coverage: { unknownFiles, standIns, ignored } }: SiteReport): boolean {
  return unknownFiles.length + standIns.length + ignored.length > 0;
}

function sectionsOfEntry(entry: Entry): Section[] {
  const { kind, changes, nodes } = entry;
  if (kind === 'change') return changes.map(changed);
  const lead: Section = {
    entry: ['changed', nodes.map(visible), changes.length],
    lines: () =>
      kind === 'batch'
        ? { title: plain(entryTitleOf(entry)), lines: batchListing(changes) }
        : {
            title: plain(entryTitleOf(entry)),
            notes: [`It differs from node to node, in ${changes.length} variants. Search for a node to see its own.`],
            lines: [],
          },
  };
  return [lead, ...changes.map(changed)];
}

function changed(change: SiteChange): Section {
  return section('changed', change.nodes, () => {
    const lines = change.diff === '' ? [] : diffLinesOf(change.diff);
    const notes = notesOf(change).map(plain);
    const numbers = lineNumbersOf(lines);
    if (change.nodes.length > 1 && numbers.some(Boolean)) {
      notes.push(`Context and line numbers are those of ${visible(change.nodes[0])}.`);
    }
    return { title: plain(titleOf(change)), notes, lines, numbers };
  });
}
