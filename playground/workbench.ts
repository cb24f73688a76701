import { type EditorState, Transaction } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import type { Edits, Trial } from './api.ts';
import { byId, optionsFor } from './dom.ts';
import { type Draft, GONE, hasOwnClasses, hasOwnValues, isEdited, keyOf, type Original, SCRATCH } from './drafts.ts';
import { editing, editorState, replaceText } from './editor.ts';
import { epp, erb, puppet } from './language.ts';
import type { Editors } from './problems.ts';
import { offerSaving } from './saving.ts';

/** What diagnostics call the scratch template. */
const INLINE = 'inline template';

/** The editors, and the draft of every template that has been open in them. */
export class Workbench {
  readonly #source = new EditorView({ state: editorState('', 'Source', []), parent: byId('source') });
  readonly #values = new EditorView({ state: editorState('', 'Values', []), parent: byId('values') });
  readonly #classes = byId<HTMLInputElement>('classes');
  readonly #drafts = new Map<string, Draft>();
  readonly #onEdit: () => void;
  #current: Draft | undefined;

  constructor(onEdit: () => void) {
    this.#onEdit = onEdit;
    this.#classes.addEventListener('input', () => this.#edited());
    for (const id of ['revert', 'use-disk']) byId(id).addEventListener('click', () => this.#resolve('disk'));
    byId('keep-edit').addEventListener('click', () => this.#resolve('edit'));
    offerSaving(
      'source',
      () => this.#current && { name: this.#current.name || 'scratch.epp', text: this.inputs.source },
    );
    window.addEventListener('beforeunload', (event) => {
      const wouldBeLost = (draft: Draft) => isEdited(draft) || hasOwnValues(draft) || hasOwnClasses(draft);
      if ([...this.#drafts.values()].some(wouldBeLost)) event.preventDefault();
    });
  }

  get current(): Draft | undefined {
    return this.#current;
  }

  get editors(): Editors {
    return new Map([
      [this.#current?.name || INLINE, { label: 'Source', view: this.#source }],
      ['values', { label: 'Values', view: this.#values }],
    ]);
  }

  get inputs(): Pick<Trial, 'source' | 'values' | 'classes'> {
    return {
      source: this.#source.state.doc.toString(),
      values: this.#values.state.doc.toString(),
      classes: this.#classes.value.split(/[\s,]+/).filter(Boolean),
    };
  }

  /** Of every environment. */
  get editedDrafts(): Draft[] {
    return [...this.#drafts.values()].filter((draft) => draft.name !== SCRATCH.name && isEdited(draft));
  }

  editsIn(environment: string): Edits {
    const drafts = this.editedDrafts.filter((draft) => draft.environment === environment);
    return Object.fromEntries(drafts.map(({ name, source }) => [name, source.doc.toString()]));
  }

  isEdited(environment: string, name: string): boolean {
    const draft = this.#drafts.get(keyOf(environment, name));
    return draft !== undefined && isEdited(draft);
  }

  /** `saved` is the template as it is on disk now. */
  open(environment: string, name: string, saved: Original): void {
    const key = keyOf(environment, name);
    const draft = this.#drafts.get(key) ?? this.#newDraft(environment, name, saved);
    this.#drafts.set(key, draft);
    if (draft !== this.#current) {
      this.#current = draft;
      this.#source.setState(draft.source);
      this.#values.setState(draft.values);
      this.#classes.value = draft.classes;
    }
    this.noteSaved(draft, saved);
    byId('class-names').replaceChildren(...optionsFor(saved.moduleClasses));
  }

  close(): void {
    this.#current = undefined;
    this.#draw();
  }

  /** What the user has not touched follows the disk. An edit is never replaced without asking. */
  noteSaved(draft: Draft, saved: Original): void {
    if (saved !== GONE && !hasOwnValues(draft)) this.#follow(draft, 'values', saved.values);
    if (saved !== GONE && !hasOwnClasses(draft)) draft.classes = saved.classes.join(', ');
    if (draft === this.#current && this.#classes.value !== draft.classes) this.#classes.value = draft.classes;
    if (!isEdited(draft)) this.#follow(draft, 'source', saved.source);
    const isAgreed = [draft.original.source, draft.source.doc.toString()].includes(saved.source);
    draft.newer = isAgreed ? undefined : saved;
    draft.original = {
      ...(saved === GONE ? draft.original : saved),
      source: (isAgreed ? saved : draft.original).source,
    };
    this.#draw();
  }

  #follow(draft: Draft, part: 'source' | 'values', text: string): void {
    const state: EditorState = draft[part];
    if (state.doc.toString() === text) return;
    const changes = { from: 0, to: state.doc.length, insert: text };
    const annotations = [Transaction.remote.of(true), Transaction.addToHistory.of(false)];
    const selection = { anchor: Math.min(state.selection.main.head, text.length) };
    const view = part === 'source' ? this.#source : this.#values;
    if (draft === this.#current) view.dispatch({ changes, selection, annotations });
    else draft[part] = state.update({ changes, selection, annotations }).state;
  }

  #newDraft(environment: string, name: string, original: Original): Draft {
    const watching = (part: 'source' | 'values') =>
      EditorView.updateListener.of(({ state, docChanged, transactions }) => {
        draft[part] = state;
        if (docChanged && !transactions.some((each) => each.annotation(Transaction.remote))) this.#edited();
      });
    const draft: Draft = {
      environment,
      name,
      original,
      source: editorState(original.source, 'Source', [name.endsWith('.erb') ? erb : epp, editing, watching('source')]),
      values: editorState(original.values, 'Values', [puppet, editing, watching('values')]),
      classes: original.classes.join(', '),
    };
    return draft;
  }

  #edited(): void {
    if (!this.#current) return;
    this.#current.classes = this.#classes.value;
    this.#draw();
    this.#onEdit();
  }

  /** Going back to the disk's text is an edit like any other, so it can be undone. Values and classes stay. */
  #resolve(winner: 'disk' | 'edit'): void {
    const draft = this.#current;
    if (!draft) return;
    const { source } = draft.newer ?? draft.original;
    draft.original = { ...draft.original, source };
    draft.newer = undefined;
    if (winner === 'disk') replaceText(this.#source, source);
    this.#edited();
    this.#source.focus();
  }

  #draw(): void {
    const draft = this.#current;
    const edited = draft !== undefined && isEdited(draft);
    byId('edited').textContent = edited ? 'Edited' : '';
    byId<HTMLButtonElement>('revert').disabled = !edited;
    for (const id of ['source', 'source-actions']) byId(id).hidden = !draft;
    byId('no-source').hidden = draft !== undefined;
    byId('conflict').hidden = !draft?.newer;
    const isGone = draft?.newer === GONE;
    byId('conflict-text').textContent =
      `This template ${isGone ? 'was removed from' : 'changed on'} disk after you edited it.`;
    byId('use-disk').textContent = isGone ? 'Drop my edit' : 'Use the file on disk';
  }
}
