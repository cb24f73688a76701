import type { EditorState } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import type { Trial } from './api.ts';
import { byId, optionsFor } from './dom.ts';
import { editing, editorState, replaceText } from './editor.ts';
import { epp, puppet } from './language.ts';
import type { Editors } from './problems.ts';

/** What a template opens with. */
export interface Original {
  readonly source: string;
  readonly values: string;
  readonly classes: readonly string[];
  readonly moduleClasses: readonly string[];
}

interface Draft {
  readonly original: Original;
  source: EditorState;
  values: EditorState;
  classes: string;
}

/** The source, values and classes being edited. Each template keeps its own, with their undo history. */
export class Workbench {
  readonly #source = new EditorView({ parent: byId('source') });
  readonly #values = new EditorView({ parent: byId('values') });
  readonly #classes = byId<HTMLInputElement>('classes');
  readonly #drafts = new Map<string, Draft>();
  readonly #onChange: () => void;
  #current: Draft | undefined;

  readonly editors: Editors = new Map([
    ['inline template', { label: 'Source', view: this.#source }],
    ['values', { label: 'Values', view: this.#values }],
  ]);

  constructor(onChange: () => void) {
    this.#onChange = onChange;
    this.#classes.addEventListener('input', () => this.#changed());
    byId('revert').addEventListener('click', () => this.#revert());
    window.addEventListener('beforeunload', (event) => {
      if ([...this.#drafts.values()].some(isEdited)) event.preventDefault();
    });
  }

  get inputs(): Pick<Trial, 'source' | 'values' | 'classes'> {
    return {
      source: this.#source.state.doc.toString(),
      values: this.#values.state.doc.toString(),
      classes: this.#classes.value.split(/[\s,]+/).filter(Boolean),
    };
  }

  /** What the template was opened with, if it has been edited since. */
  editedFrom(key: string): Original | undefined {
    const draft = this.#drafts.get(key);
    return draft && isEdited(draft) ? draft.original : undefined;
  }

  open(key: string, original: Original): void {
    const known = this.#drafts.get(key);
    const draft = known && isEdited(known) ? known : this.#draftOf(original);
    this.#drafts.set(key, draft);
    this.#current = draft;
    this.#source.setState(draft.source);
    this.#values.setState(draft.values);
    this.#classes.value = draft.classes;
    byId('class-names').replaceChildren(...optionsFor(original.moduleClasses));
    this.#changed();
  }

  #draftOf(original: Original): Draft {
    const watching = EditorView.updateListener.of(({ docChanged }) => docChanged && this.#changed());
    return {
      original,
      source: editorState(original.source, 'Source', [epp, editing, watching]),
      values: editorState(original.values, 'Values', [puppet, editing, watching]),
      classes: original.classes.join(', '),
    };
  }

  #changed(): void {
    const draft = this.#current;
    if (!draft) return;
    Object.assign(draft, { source: this.#source.state, values: this.#values.state, classes: this.#classes.value });
    const edited = isEdited(draft);
    byId('edited').textContent = edited ? 'Edited in this tab only' : '';
    byId<HTMLButtonElement>('revert').disabled = !edited;
    this.#onChange();
  }

  /** It is an edit like any other, so it can be undone. */
  #revert(): void {
    if (!this.#current) return;
    const { source, values, classes } = this.#current.original;
    this.#classes.value = classes.join(', ');
    replaceText(this.#source, source);
    replaceText(this.#values, values);
    this.#source.focus();
  }
}

function isEdited({ original, source, values, classes }: Draft): boolean {
  return (
    source.doc.toString() !== original.source ||
    values.doc.toString() !== original.values ||
    classes !== original.classes.join(', ')
  );
}
