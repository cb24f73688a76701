import { byId, element } from './dom.ts';
import type { Draft } from './drafts.ts';

let drawn = '';

/** Every edited template, in whichever environment, as a button that leads back to it. */
export function showEdits(drafts: readonly Draft[], environment: string, onPick: (draft: Draft) => void): void {
  const labels = drafts.map((draft) => {
    const where = draft.environment === environment ? '' : ` in ${draft.environment}`;
    return `${draft.name}${where}${draft.newer ? ' (changed on disk)' : ''}`;
  });
  const hasOwn = drafts.some((draft) => draft.environment === environment);
  byId<HTMLButtonElement>('compare').disabled = !hasOwn;
  // Drawing the same buttons again would take the focus from one.
  const state = JSON.stringify([labels, environment]);
  if (state === drawn) return;
  drawn = state;
  const buttons = drafts.map((draft, at) => {
    const button = element('button', draft.environment === environment ? '' : 'elsewhere', labels[at]);
    button.addEventListener('click', () => onPick(draft));
    return button;
  });
  const lead = hasOwn ? 'Edited:' : `Nothing is edited in ${environment}.${drafts.length > 0 ? ' Your edits:' : ''}`;
  byId('edits').replaceChildren(element('span', 'muted', lead), ...buttons);
}
