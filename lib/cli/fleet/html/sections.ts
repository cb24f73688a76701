import { wordingsOf } from '../../../fleet/failures.ts';
import type { FailureGroup, FleetReport, WarningGroup } from '../../../fleet/report.ts';
import { blanksFor, type Names, renamed } from '../../../fleet/wording.ts';
import type { RunChanges } from '../../../service/runs/run.ts';
import type { Diagnostic } from '../../../syntax/diagnostic.ts';
import { formatDiagnostic, visible } from '../../output/diagnostics.ts';
import { markWhitespace } from '../whitespace.ts';

export type Kind =
  'missing' | 'broken' | 'failed' | 'warned' | 'changed' | 'failing' | 'kept' | 'removed' | 'uncovered';

/**
 * What a search needs of every group. It is apart from the groups' lines, which are parsed only to be drawn.
 * An entry with `members` stands for that many groups after it, until a search asks for them.
 */
export type IndexEntry = readonly [kind: Kind, nodes: readonly string[], members?: number];

/** A failure, or a group of a whole-node report, has more to say than its lines. */
export interface Described {
  readonly lines: readonly string[];
  readonly title?: string;
  readonly notes?: readonly string[];
  /** Each line's place in the old and the new file. */
  readonly numbers?: readonly string[];
  /** What stands in a failure's lines for the names of the node that they are shown for. */
  readonly blanks?: Names;
  /** The nodes of a failure that have other lines. */
  readonly variants?: readonly { readonly nodes: readonly string[]; readonly lines: readonly string[] }[];
}

export interface Section {
  readonly entry: IndexEntry;
  lines(): string[] | Described;
}

/** Every group of a report, in the page's order. */
export function sectionsOf(report: FleetReport | RunChanges): Section[] {
  const { missing, stale } = { missing: [], stale: [], ...report };
  return [
    ...(missing.length > 0 ? [section('missing', missing, () => [])] : []),
    ...report.failures.map((group) => failureSection('failed', group)),
    ...report.warnings.map(warningSection),
    ...report.groups.map(({ nodes, diff }) => section('changed', nodes, () => diffLinesOf(diff))),
    ...staleSections(stale, 'kept'),
    ...staleSections(stale, 'removed'),
  ];
}

/** The lines are stored once, however many nodes have their own name in them. */
export function failureSection(kind: Kind, group: FailureGroup): Section {
  return section(kind, group.nodes, () => {
    const wordings = wordingsOf(group);
    const blanks = blanksFor(wordings.flatMap(({ diagnostics }) => diagnostics));
    const [{ lines }, ...variants] = wordings.map(({ nodes, diagnostics }) => ({
      nodes: nodes.map(visible),
      lines: messageLinesOf(renamed(diagnostics, nodes[0], blanks)),
    }));
    const own = messageLinesOf(group.diagnostics);
    const isSameForAll = group.nodes.length === 1 || (variants.length === 0 && own.join('\n') === lines.join('\n'));
    return isSameForAll ? own : { lines, blanks, variants };
  });
}

export function warningSection({ nodes, diagnostics }: WarningGroup): Section {
  return section('warned', nodes, () => messageLinesOf(diagnostics));
}

function messageLinesOf(diagnostics: readonly Diagnostic[]): string[] {
  return diagnostics.flatMap((diagnostic) => linesOf(formatDiagnostic(diagnostic)));
}

function staleSections(stale: RunChanges['stale'], kind: 'kept' | 'removed'): Section[] {
  const byFiles = new Map<string, string[]>();
  for (const { node, files, removed } of stale) {
    if (removed !== (kind === 'removed')) continue;
    const listing = files.map(visible).join('\n');
    const nodes = byFiles.get(listing) ?? [];
    nodes.push(node);
    byFiles.set(listing, nodes);
  }
  return Array.from(byFiles, ([listing, nodes]) => section(kind, nodes, () => linesOf(listing)));
}

export function section(kind: Kind, nodes: readonly string[], lines: Section['lines']): Section {
  return { entry: [kind, nodes.map(visible)], lines };
}

/** Many fonts lack `␍`. */
export function diffLinesOf(diff: string): string[] {
  return markWhitespace(linesOf(diff)).map((line) => line.replaceAll('␍', '<CR>'));
}

function linesOf(text: string): string[] {
  return text.replace(/\n$/, '').split('\n');
}
