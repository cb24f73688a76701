import { hash } from 'node:crypto';
import type { Diagnostic } from '../syntax/diagnostic.ts';
import { DiffPacker } from './diff-packer.ts';
import { groupByCause, wordingKey, wordingsOf } from './failures.ts';
import type { ChangeGroup, FleetReport } from './report.ts';
import { warningKey } from './warnings.ts';

const RECENT_DIFFS = 16;

/** `sample` is that of the first node by name, so that a report doesn't depend on the order of the work. */
interface Group<Sample> {
  readonly nodes: string[];
  first: string;
  sample: Sample;
}

/** A tally as plain data, with the keys that its groups were found by. */
export interface TallyPart {
  readonly unchanged: readonly string[];
  readonly changes: ReadonlyMap<string, Group<string>>;
  readonly failures: ReadonlyMap<string, Group<Diagnostic[]>>;
  readonly warnings: ReadonlyMap<string, Group<Diagnostic[]>>;
}

/** Counts nodes, and groups those that changed, failed or were warned of alike. */
export class Tally {
  #unchanged = 0;
  readonly #unchangedNodes: string[] = [];
  readonly #changes = new Map<string, Group<string | (() => string)>>();
  readonly #failures = new Map<string, Group<Diagnostic[]>>();
  readonly #warnings = new Map<string, Group<Diagnostic[]>>();
  readonly #packer: DiffPacker | undefined;
  /** Most nodes repeat a recent diff. A list, since a Map would hash all of each new one. */
  readonly #recent: { readonly diff: string; readonly key: string }[] = [];

  /** A short-lived tally need not pack its diffs. */
  constructor({ packs = true } = {}) {
    this.#packer = packs ? new DiffPacker() : undefined;
  }

  unchanged(node: string): void {
    this.#unchanged++;
    this.#unchangedNodes.push(node);
  }

  /** Sorted. Undefined if a report was merged without the names of its own. */
  unchangedNodes(): string[] | undefined {
    return this.#unchangedNodes.length === this.#unchanged ? this.#unchangedNodes.toSorted() : undefined;
  }

  changed(node: string, diff: string): void {
    this.#addChange([node], diff);
  }

  failed(node: string, diagnostics: readonly Diagnostic[]): void {
    this.#addFailure([node], diagnostics);
  }

  /** Besides the node's outcome, and at most once. */
  warned(node: string, warnings: readonly Diagnostic[]): void {
    if (warnings.length > 0) this.#addWarnings([node], warnings);
  }

  merge(report: FleetReport, unchangedNodes: readonly string[] = []): void {
    this.#unchanged += report.unchanged;
    for (const node of unchangedNodes) this.#unchangedNodes.push(node);
    for (const { nodes, diff } of report.groups) this.#addChange(nodes, diff);
    for (const { nodes, diagnostics } of report.failures.flatMap(wordingsOf)) this.#addFailure(nodes, diagnostics);
    for (const { nodes, diagnostics } of report.warnings) this.#addWarnings(nodes, diagnostics);
  }

  /** For another thread's `absorb`, which is quicker than `merge`. */
  part(): TallyPart {
    const changes = [...this.#changes].map(([key, { nodes, first, sample }]): [string, Group<string>] => [
      key,
      { nodes, first, sample: typeof sample === 'string' ? sample : sample() },
    ]);
    return {
      unchanged: this.#unchangedNodes,
      changes: new Map(changes),
      failures: this.#failures,
      warnings: this.#warnings,
    };
  }

  absorb({ unchanged, changes, failures, warnings }: TallyPart): void {
    for (const node of unchanged) this.unchanged(node);
    for (const [key, { nodes, sample }] of changes) join(this.#changes, key, nodes.sort(), () => this.#packed(sample));
    for (const [key, { nodes, sample }] of failures) join(this.#failures, key, nodes.sort(), () => sample);
    for (const [key, { nodes, sample }] of warnings) join(this.#warnings, key, nodes.sort(), () => sample);
  }

  report(): FleetReport {
    const groups = ranked(this.#changes).map(({ nodes, sample }) => changeGroup([...nodes], sample));
    const [wordings, warnings] = [this.#failures, this.#warnings].map((found) =>
      ranked(found).map(({ nodes, sample }) => ({ nodes: [...nodes], diagnostics: sample })),
    );
    const failures = groupByCause(wordings);
    const [unchanged, changed, failed, warned] = [
      this.#unchanged,
      nodesIn(groups),
      nodesIn(failures),
      nodesIn(warnings),
    ];
    return { nodes: unchanged + changed + failed, unchanged, changed, failed, warned, groups, failures, warnings };
  }

  #addChange(nodes: readonly string[], diff: string): void {
    let key = this.#recent.find((each) => each.diff === diff)?.key;
    if (key === undefined) {
      key = changeKey(diff);
      if (this.#recent.length >= RECENT_DIFFS) this.#recent.shift();
      this.#recent.push({ diff, key });
    }
    join(this.#changes, key, nodes, () => this.#packed(diff));
  }

  #packed(diff: string): string | (() => string) {
    return this.#packer?.pack(diff) ?? diff;
  }

  #addFailure(nodes: readonly string[], diagnostics: readonly Diagnostic[]): void {
    join(this.#failures, wordingKey(nodes[0], diagnostics), nodes, () => [...diagnostics]);
  }

  #addWarnings(nodes: readonly string[], warnings: readonly Diagnostic[]): void {
    join(this.#warnings, digest(warnings.map(warningKey).sort().join('\0')), nodes, () => [...warnings]);
  }
}

/** `nodes` must be sorted. */
function join<Sample>(
  groups: Map<string, Group<Sample>>,
  key: string,
  nodes: readonly string[],
  sample: () => Sample,
): void {
  const [first] = nodes;
  const group = groups.get(key);
  if (!group) {
    groups.set(key, { nodes: [...nodes], first, sample: sample() });
    return;
  }
  for (const node of nodes) group.nodes.push(node);
  if (first < group.first) [group.first, group.sample] = [first, sample()];
}

function ranked<Sample>(groups: Map<string, Group<Sample>>): Group<Sample>[] {
  for (const { nodes } of groups.values()) nodes.sort();
  return [...groups.values()].sort((a, b) => b.nodes.length - a.nodes.length || (a.first < b.first ? -1 : 1));
}

function changeGroup(nodes: string[], diff: string | (() => string)): ChangeGroup {
  if (typeof diff === 'string') return { nodes, diff };
  return Object.defineProperty({ nodes }, 'diff', { get: diff, enumerable: true }) as ChangeGroup;
}

function nodesIn(groups: readonly { nodes: string[] }[]): number {
  return groups.reduce((count, { nodes }) => count + nodes.length, 0);
}

/** How removed and added lines interleave depends on the unchanged lines between them, so it is left out. */
function changeKey(diff: string): string {
  let [key, added, sign] = ['', '', ''];
  let run = 0;
  // Runs of lines are moved whole, since a diff has far fewer runs than lines.
  for (let at = 0; at < diff.length; at = diff.indexOf('\n', at) + 1 || diff.length) {
    if (diff[at] === sign || diff[at] === '\\') continue;
    if (sign === '+') added += diff.slice(run, at);
    else key += diff.slice(run, at);
    [sign, run] = [diff[at], at];
    if (sign === '@') [key, added] = [key + added, ''];
  }
  return digest(sign === '+' ? key + added + diff.slice(run) : key + diff.slice(run) + added);
}

function digest(text: string): string {
  return hash('sha256', text, 'base64');
}
