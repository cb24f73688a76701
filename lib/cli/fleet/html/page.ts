import { createHash } from 'node:crypto';
import { html, raw } from 'hono/html';
import type { FleetReport } from '../../../fleet/report.ts';
import type { SiteReport } from '../../../fleet/site/report.ts';
import type { RunChanges } from '../../../service/runs/run.ts';
import { visible } from '../../output/diagnostics.ts';
import { drawing } from './browser/drawing.ts';
import { type PageData, start } from './browser/start.ts';
import { type Roster, ungroupedNodesOf } from './roster.ts';
import { sectionsOf } from './sections.ts';
import { coverageSectionOf, hasGapsOnNodes, siteSectionsOf } from './site.ts';
import { STYLE } from './style.ts';
import { barStyleOf, type Subject, summaryOf } from './summary.ts';

/** How many groups' lines the page parses at once. */
const BATCH_SIZE = 500;

/** The functions' own source. Line ends are as a browser reads them, or the policy's hash would not match. */
const SCRIPT = `(${start})(document, (${drawing})(document));`.replaceAll('\r\n', '\n');

/** A whole report as one page. It is bytes, since it may be longer than a string can be. */
export function formatPage(
  subject: Subject,
  report: FleetReport | RunChanges | SiteReport,
  roster: Roster = {},
): Buffer {
  const sections = 'coverage' in report ? siteSectionsOf(report, roster.gaps) : sectionsOf(report);
  const parts: Buffer[] = [Buffer.from(startOfPage(subject, report))];
  for (let first = 0; first < sections.length; first += BATCH_SIZE) {
    const lines = sections.slice(first, first + BATCH_SIZE).map((section) => section.lines());
    parts.push(dataBlock(`lines-${first / BATCH_SIZE}`, lines));
  }
  const data: PageData = {
    unchanged: report.unchanged,
    ...ungroupedNodesOf(report, roster),
    isOfWholeNodes: 'coverage' in report,
    hasUnplacedGaps: 'coverage' in report && !roster.gaps && hasGapsOnNodes(report),
    batchSize: BATCH_SIZE,
    index: sections.map(({ entry }) => entry),
  };
  parts.push(dataBlock('data', data), Buffer.from(`<script>${SCRIPT}</script>\n</body>\n</html>\n`));
  return Buffer.concat(parts);
}

function startOfPage(subject: Subject, report: FleetReport | SiteReport): string {
  const style = STYLE + barStyleOf(report);
  const policy = `default-src 'none'; script-src ${hashOf(SCRIPT)}; style-src ${hashOf(style)}; base-uri 'none'; form-action 'none'`;
  return String(html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${raw(policy)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${subject.kind}: ${visible(subject.title)}</title>
<style>${raw(style)}</style>
</head>
<body>
${raw(summaryOf(subject, report))}
<main>
<div role="search">
<label for="search">Find a node</label>
<input id="search" type="search" placeholder="Name, or part of one" aria-keyshortcuts="/" autocomplete="off" autocapitalize="off" spellcheck="false">
</div>
<p id="status" role="status">Loading the groups. If this stays, the page's script is blocked: save the file and open it.</p>
<div id="groups"></div>${'coverage' in report && coverageSectionOf(report)}
</main>
<footer>In a diff, <code>·</code> is a space at the end of a line, or in one where only whitespace changed,
<code>→</code> a tab and <code>&lt;CR&gt;</code> a carriage return. Press <kbd>/</kbd> to search.</footer>
`);
}

/** With no `<` in it, nothing can end the element or start a comment. */
function dataBlock(id: string, data: unknown): Buffer {
  const json = JSON.stringify(data).replaceAll('<', '\\u003c');
  return Buffer.from(`<script type="application/json" id="${id}">${json}</script>\n`);
}

function hashOf(text: string): string {
  return `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
}
