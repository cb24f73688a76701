import { Compartment, EditorState } from '@codemirror/state';
import { Decoration, EditorView, highlightWhitespace, WidgetType } from '@codemirror/view';
import { type Changes, showChanges } from './diff-pane.ts';
import { byId, counted, element } from './dom.ts';
import { editorState, replaceText } from './editor.ts';
import { offerSaving } from './saving.ts';
import { ScrollPlace } from './scroll-place.ts';

/** A template's output, or a node's file. */
export interface Result {
  /** What a download is called. */
  readonly name: string;
  readonly output?: string;
  /** In place of `output`, for bytes that are not text. */
  readonly base64?: string;
  readonly sensitive: boolean;
  /** What to say in the pane, and above it, when there is no text. */
  readonly absence: string;
  readonly status: string;
  readonly changes?: Changes;
}

class LineEnd extends WidgetType {
  toDOM(): HTMLElement {
    return element('span', 'cm-lineEnd');
  }
}

const lineEnd = Decoration.widget({ widget: new LineEnd(), side: 1 });
const lineEnds = EditorView.decorations.of(({ viewportLineBlocks, state }) =>
  Decoration.set(viewportLineBlocks.filter(({ to }) => to < state.doc.length).map(({ to }) => lineEnd.range(to))),
);

/** The rendered text. A Sensitive one is not put in the page until it is asked for. */
export class OutputPane {
  readonly #view: EditorView;
  #result: Result | undefined;
  #revealed = false;
  /** Where the text was last seen. It outlasts a failed render, which hides the text. */
  #place: ScrollPlace | undefined;
  #isNewSubject = false;

  constructor() {
    const marks = new Compartment();
    const state = editorState('', 'Output', [EditorState.readOnly.of(true), marks.of([])]);
    this.#view = new EditorView({ state, parent: byId('output') });
    const whitespace = byId<HTMLInputElement>('whitespace');
    whitespace.addEventListener('change', () => {
      this.#view.dispatch({ effects: marks.reconfigure(whitespace.checked ? [highlightWhitespace(), lineEnds] : []) });
    });
    offerSaving('output', () => this.#result && { ...this.#result, text: this.#result.output });
    byId('reveal').addEventListener('click', () => {
      this.#revealed = !this.#revealed;
      this.#draw();
    });
  }

  awaitAnswer(): void {
    byId('result').ariaBusy = 'true';
  }

  /** Consent to show one node's or template's secret does not extend to the next. */
  conceal(): void {
    this.#isNewSubject = true;
    this.#revealed = false;
    this.#draw();
  }

  show(result: Result): void {
    this.#result = result;
    this.#draw();
    this.#isNewSubject = false;
    byId('result').ariaBusy = 'false';
  }

  #draw(): void {
    const { output, base64, sensitive = false, absence = '', status = '', changes } = this.#result ?? {};
    const isConcealed = sensitive && !this.#revealed && (output ?? base64 ?? changes?.diff) !== undefined;
    const shown = isConcealed ? undefined : output;
    this.#replaceText(shown);
    showChanges(changes, isConcealed);
    byId('no-output').hidden = shown !== undefined;
    byId('no-output').textContent = isConcealed ? 'Hidden, since it holds a Sensitive value.' : absence;
    byId('reveal').hidden = !isConcealed && !(sensitive && this.#revealed);
    byId('reveal').textContent = this.#revealed ? 'Hide' : 'Reveal';
    byId<HTMLButtonElement>('copy-output').disabled = shown === undefined;
    byId<HTMLButtonElement>('download-output').disabled = isConcealed || (output ?? base64) === undefined;
    byId('status').textContent = shown === undefined ? status : sizeOf(shown);
  }

  #replaceText(text: string | undefined): void {
    const view = this.#view;
    const pane = byId('output');
    if (this.#isNewSubject) this.#place = undefined;
    else if (!pane.hidden) this.#place = new ScrollPlace(view);
    pane.hidden = text === undefined;
    if ((text ?? '') === view.state.doc.toString()) return;
    replaceText(view, text ?? '');
    if (!pane.hidden) view.dispatch({ effects: this.#place?.in(view.state.doc) });
  }
}

function sizeOf(text: string): string {
  const isOpenEnded = text !== '' && !text.endsWith('\n');
  const lines = text.split('\n').length - (isOpenEnded ? 0 : 1);
  const bytes = new TextEncoder().encode(text).length;
  return `${counted(lines, 'line')}, ${counted(bytes, 'byte')}${isOpenEnded ? ', no final newline' : ''}`;
}
