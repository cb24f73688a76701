import { createHash } from 'node:crypto';
import type { Diagnostic } from '../../syntax/diagnostic.ts';
import { DiffPacker } from './diff-packer.ts';
import type { ChangeGroup, FleetReport } from './report.ts';

const RECENT_DIFFS = 16;

/** `sample` is that of the first node by name, so that a report doesn't depend on the order of the work. */
interface Group<Sample> {
  readonly nodes: string[];
  first: string;
  sample: Sample;
}

/** Counts nodes, and groups those that changed or failed alike. */
export class Tally {
  #unchanged = 0;
  readonly #changes = new Map<string, Group<string | (() => string)>>();
  readonly #failures = new Map<string, Group<Diagnostic[]>>();
  readonly #packer = new DiffPacker();
  /** Most nodes repeat a recent diff. */
  readonly #recentKeys = new Map<string, string>();

  unchanged(_node: string): void {
    this.#unchanged++;
  }

  changed(node: string, diff: string): void {
    this.#addChange([node], diff);
  }

  failed(node: string, diagnostics: readonly Diagnostic[]): void {
    this.#addFailure([node], diagnostics);
  }

  merge(report: FleetReport): void {
    this.#unchanged += report.unchanged;
    for (const { nodes, diff } of report.groups) this.#addChange(nodes, diff);
    for (const { nodes, diagnostics } of report.failures) this.#addFailure(nodes, diagnostics);
  }

  report(): FleetReport {
    const groups = ranked(this.#changes).map(({ nodes, sample }) => changeGroup([...nodes], sample));
    const failures = ranked(this.#failures).map(({ nodes, sample }) => ({ nodes: [...nodes], diagnostics: sample }));
    const [unchanged, changed, failed] = [this.#unchanged, nodesIn(groups), nodesIn(failures)];
    return { nodes: unchanged + changed + failed, unchanged, changed, failed, groups, failures };
  }

  #addChange(nodes: readonly string[], diff: string): void {
    let key = this.#recentKeys.get(diff);
    if (key === undefined) {
      key = changeKey(diff);
      if (this.#recentKeys.size >= RECENT_DIFFS) this.#recentKeys.clear();
      this.#recentKeys.set(diff, key);
    }
    join(this.#changes, key, nodes, () => this.#packer.pack(diff));
  }

  #addFailure(nodes: readonly string[], diagnostics: readonly Diagnostic[]): void {
    join(this.#failures, failureKey(nodes[0], diagnostics), nodes, () => [...diagnostics]);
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
  for (const line of diff.split('\n')) {
    if (line[0] !== '\\') sign = line[0];
    if (sign === '@') [key, added] = [key + added, ''];
    if (sign === '+') added += `${line}\n`;
    else key += `${line}\n`;
  }
  return digest(key + added);
}

/** The cause and the place. A message that names its node is still the same cause. */
function failureKey(node: string, diagnostics: readonly Diagnostic[]): string {
  const [host] = node.split('.');
  const anonymous = (message: string): string =>
    message.replaceAll(node, '\0').replace(/[\w-]+/g, (word) => (word === host ? '\0' : word));
  const causes = diagnostics.map(({ code, message, file, line, column }) => [
    code,
    anonymous(message),
    file,
    line,
    column,
  ]);
  return digest(JSON.stringify(causes));
}

function digest(text: string): string {
  return createHash('sha256').update(text).digest('base64');
}
