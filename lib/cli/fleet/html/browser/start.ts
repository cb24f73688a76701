import type { Described, IndexEntry, Kind } from '../sections.ts';
import type { PageDocument, PageElement } from './dom.ts';
import type { Drawing } from './drawing.ts';

export interface PageData {
  readonly unchanged: number;
  /** A run that an earlier release stored has only their number. */
  readonly unchangedNodes?: readonly string[];
  /** The rest of the fleet, where that is known. */
  readonly filteredNodes?: readonly string[];
  readonly isOfWholeNodes: boolean;
  /** The coverage has gaps, and doesn't say on which nodes. */
  readonly hasUnplacedGaps: boolean;
  /** How many groups have their lines in each `lines-N` element. */
  readonly batchSize: number;
  readonly index: readonly IndexEntry[];
}

interface Group {
  readonly kind: Kind;
  readonly nodes: readonly string[];
  /** Its place in the index. */
  readonly position: number;
  /** Its place among those of its kind, from 1. */
  readonly number: number;
  /** How many of the following groups it stands for. */
  readonly members: number;
}

/** A group, and those of its nodes that match the search. */
interface Match {
  readonly group: Group;
  readonly names: readonly string[];
}

/** Runs in the browser, from its own source text: it may use nothing outside itself but types. */
export function start(document: PageDocument, { element, counted, paged, marked, diffLine }: Drawing): void {
  const GROUPS = { first: 20, step: 50, noun: 'group' };
  const NAMES = { first: 4, step: 200, noun: 'node' };
  const LINES = { first: 40, step: 500, noun: 'line' };
  /** A source line or its caret, which wrapping would put out of line. */
  const EXCERPT = /^(\d+ \| | + \| \s*\^$)/;
  /** In the page's order. */
  const WORDS: Readonly<Record<Kind, { heading: string; label: string; state: string }>> = {
    missing: { heading: 'Missing from the run', label: 'Missing', state: 'is missing from the run' },
    broken: { heading: 'New failures', label: 'New failure', state: 'newly fails' },
    failed: { heading: 'Failures', label: 'Failure', state: 'failed' },
    warned: { heading: 'Warnings', label: 'Warning', state: 'has warnings' },
    changed: { heading: 'Changes', label: 'Change', state: 'changed' },
    failing: { heading: 'Failed before too', label: 'Old failure', state: 'fails, as it did before' },
    kept: { heading: 'Stale outputs, kept', label: 'Kept', state: 'has stale outputs, which were kept' },
    removed: { heading: 'Stale outputs, removed', label: 'Removed', state: 'had stale outputs, which were removed' },
    uncovered: { heading: 'Limits of the comparison', label: 'Limit', state: 'was not compared in full' },
  };

  const [search, status, list] = ['search', 'status', 'groups'].map((id) => document.getElementById(id));
  const { unchanged, unchangedNodes, filteredNodes, isOfWholeNodes, hasUnplacedGaps, batchSize, index }: PageData =
    JSON.parse(document.getElementById('data').textContent);
  const totals: Partial<Record<Kind, number>> = {};
  const groups = index.map(([kind, nodes, members = 0], position): Group => {
    totals[kind] = (totals[kind] ?? 0) + 1;
    return { kind, nodes, position, number: totals[kind], members };
  });
  const batches: (string[] | Described)[][] = [];

  const contentOf = ({ position }: Group): Described => {
    const batch = Math.floor(position / batchSize);
    batches[batch] ??= JSON.parse(document.getElementById(`lines-${batch}`).textContent);
    const content = batches[batch][position % batchSize];
    return Array.isArray(content) ? { lines: content } : content;
  };

  /** A failure reads as it did on the first of the nodes that are listed. */
  const contentFor = ({ group, names }: Match): Described => {
    const content = contentOf(group);
    const { blanks, variants = [] } = content;
    if (!blanks) return content;
    const [node] = names;
    const { lines } = variants.find(({ nodes }) => nodes.includes(node)) ?? content;
    return {
      lines: lines.map((line) => line.split(blanks.node).join(node).split(blanks.host).join(node.split('.')[0])),
      notes: names.length > 1 ? [`This is the message for ${node}. Search for another node to see its own.`] : [],
    };
  };

  const labelOf = ({ kind, number }: Group): string => `${WORDS[kind].label}${kind === 'missing' ? '' : ` ${number}`}`;

  const card = ({ group, names }: Match, query: string): PageElement => {
    const size = counted(group.nodes.length, 'node');
    const count = names.length < group.nodes.length ? `${names.length.toLocaleString('en')} of ${size}` : size;
    const { lines, title = labelOf(group), notes = [], numbers = [] } = contentFor({ group, names });
    const drawName = (position: number): PageElement => {
      const from = names[position].toLowerCase().indexOf(query);
      return element('span', 'name', ...marked(names[position], from, from + query.length));
    };
    const drawLine = (position: number): PageElement => {
      if (group.kind !== 'changed')
        return element('div', EXCERPT.test(lines[position]) ? 'excerpt' : '', lines[position]);
      const line = diffLine(lines, position);
      if (numbers[position]) {
        line.className += ' numbered';
        line.prepend(element('span', 'numbers', numbers[position]));
      }
      return line;
    };
    const drawMember = (position: number): PageElement => {
      const member = groups[group.position + 1 + position];
      return card({ group: member, names: member.nodes }, query);
    };
    // Without a listing of its own, an entry shows its first member as a sample.
    const members = { ...GROUPS, first: lines.length === 0 ? 1 : 0 };
    return element(
      'article',
      `is-${group.kind}`,
      element('h3', '', title, ' ', element('small', '', count)),
      paged(element('div', 'names'), names.length, NAMES, drawName),
      ...notes.map((note) => element('p', 'note', note)),
      paged(element('div', 'lines'), lines.length, LINES, drawLine),
      ...(group.members > 0 ? [paged(element('div', 'members'), group.members, members, drawMember)] : []),
    );
  };

  const section = (kind: Kind, matches: readonly Match[], query: string): PageElement => {
    const heading = element('h2', '', WORDS[kind].heading, ' ', element('small', '', counted(matches.length, 'group')));
    return paged(element('section', '', heading), matches.length, GROUPS, (position) => card(matches[position], query));
  };

  const placeIn = (group: Group): string =>
    WORDS[group.kind].state + (group.kind === 'missing' ? '' : ` (${labelOf(group)})`);

  /** Where the node of this name is, or the only one that matches; else how many match, and what that leaves open. */
  const answer = (matches: readonly Match[], query: string): string => {
    // A node with warnings or stale outputs may be in further groups.
    const found = new Set<string>();
    for (const { names } of matches) for (const name of names) found.add(name);
    const exact = [...found].find((name) => name.toLowerCase() === query);
    const node = exact ?? (found.size === 1 ? [...found][0] : undefined);
    const unnamed = (meaning: string): string =>
      unchanged > 0 ? ` The report does not name its ${counted(unchanged, 'unchanged node')}, so ${meaning}.` : '';
    if (found.size === 0) {
      const caveat = unnamed('this node is either unchanged or was not compared');
      return `No changed or failed node matches “${search.value.trim()}”.${caveat}`;
    }
    const caveat = exact === undefined ? unnamed('others may match too') : '';
    const tally = `${counted(found.size, 'matching node')} in ${counted(matches.length, 'group')}.`;
    if (node === undefined) return tally + caveat;
    const places = matches.filter(({ names }) => names.includes(node)).map(({ group }) => placeIn(group));
    return `${node} ${places.join(' and ')}.${found.size > 1 ? ` ${tally}` : caveat}`;
  };

  const matching = (wanted: (name: string) => boolean): Match[] =>
    groups
      .filter(({ members }) => members === 0)
      .map((group) => ({ group, names: group.nodes.filter(wanted) }))
      .filter(({ names }) => names.length > 0);

  /** For a report that names every node. A full name gets only its own groups, not those of `web10` for `web1`. */
  const findNode = (query: string, same: readonly string[]): { matches: Match[]; text: string } => {
    const fits = (name: string): boolean => name.toLowerCase().includes(query);
    const all = matching(fits);
    const quiet = same.filter(fits);
    const leftOut = filteredNodes?.filter(fits) ?? [];
    const found = [...new Set([...all.flatMap(({ names }) => names), ...quiet, ...leftOut])];
    if (found.length === 0) {
      const reason = filteredNodes ? ' There is none among the nodes that this diff was given.' : '';
      return { matches: [], text: `No node that matches “${search.value.trim()}” was compared.${reason}` };
    }
    const node = found.length === 1 ? found[0] : found.find((name) => name.toLowerCase() === query);
    if (node === undefined) {
      const named = quiet.length > 0 ? `: ${quiet.slice(0, NAMES.first).join(', ')}` : '';
      const rest = quiet.length > NAMES.first ? ' and more' : '';
      const filtered = leftOut.length > 0 ? ` The filter left out ${leftOut.length.toLocaleString('en')} of them.` : '';
      return {
        matches: all,
        text: `${counted(found.length, 'matching node')}, ${quiet.length.toLocaleString('en')} unchanged${named}${rest}.${filtered}`,
      };
    }
    const matches = matching((name) => name === node);
    const changes = matches.filter(({ group }) => group.kind === 'changed').length;
    const states = new Set(quiet.includes(node) ? ['was compared and is unchanged'] : []);
    if (leftOut.includes(node)) states.add('was not compared (the filter left it out)');
    for (const { group } of matches) {
      if (!isOfWholeNodes) states.add(placeIn(group));
      else if (group.kind !== 'uncovered')
        states.add(group.kind === 'changed' ? `has ${counted(changes, 'change')}` : WORDS[group.kind].state);
    }
    const others = found.length > 1 ? ` Not shown: ${counted(found.length - 1, 'node')} with a longer name.` : '';
    const hasGaps = matches.some(({ group }) => group.kind === 'uncovered');
    const limits = hasGaps ? ' Its comparison has limits, which are listed below.' : '';
    const doubt = hasUnplacedGaps ? ' The gaps under Coverage may apply to it.' : '';
    return { matches, text: `${node} ${[...states].join(' and ')}.${limits}${doubt}${others}` };
  };

  const find = (query: string): { matches: Match[]; text: string } => {
    if (unchangedNodes !== undefined) return findNode(query, unchangedNodes);
    const matches = matching((name) => name.toLowerCase().includes(query));
    return { matches, text: answer(matches, query) };
  };

  const overview: Match[] = [];
  for (let position = 0; position < groups.length; position += 1 + groups[position].members) {
    // Coverage, at the end of the page, sums these up.
    if (groups[position].kind === 'uncovered') continue;
    overview.push({ group: groups[position], names: groups[position].nodes });
  }

  const show = (): void => {
    const query = search.value.trim().toLowerCase();
    const found = query ? find(query) : undefined;
    const matches = found?.matches ?? overview;
    if (found) status.textContent = found.text;
    else status.textContent = overview.length === 0 && unchanged > 0 ? 'No node changed or failed.' : '';
    list.replaceChildren();
    for (const kind of Object.keys(WORDS) as Kind[]) {
      const ofKind = matches.filter(({ group }) => group.kind === kind);
      if (ofKind.length > 0) list.append(section(kind, ofKind, query));
    }
  };

  search.addEventListener('input', show);
  document.addEventListener('keydown', (event) => {
    if (event.key !== '/' || event.ctrlKey || event.metaKey || event.target === search) return;
    event.preventDefault();
    search.focus();
  });
  show();
}
