import { byId, counted, element } from './dom.ts';

/** What the edits do to a file: a sentence, and the hunks of a unified diff if there are any. */
export interface Changes {
  readonly summary: string;
  readonly diff?: string;
}

const MOST_LINES = 2000;
const KINDS: Readonly<Record<string, string>> = { '+': 'added', '-': 'removed', '@': 'muted', '\\': 'muted' };

export function showChanges(changes: Changes | undefined, isConcealed: boolean): void {
  const lines = changes?.diff && !isConcealed ? changes.diff.replace(/\n$/, '').split('\n') : [];
  const shown = lines
    .slice(0, MOST_LINES)
    .map((line) => element('div', KINDS[line[0]] ?? '', line.replaceAll('\r', '␍')));
  if (lines.length > shown.length)
    shown.push(element('div', 'muted', `… and ${counted(lines.length - shown.length, 'more line')}`));
  byId('changes').hidden = !changes;
  byId('change-summary').textContent = changes?.summary ?? '';
  byId('diff').replaceChildren(...shown);
}
