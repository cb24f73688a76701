import { Compartment, EditorState } from '@codemirror/state';
import { Decoration, EditorView, highlightWhitespace, WidgetType } from '@codemirror/view';
import type { Answer } from '../lib/engine/request.ts';
import { byId, counted, element } from './dom.ts';
import { editorState, replaceText } from './editor.ts';
import { ScrollPlace } from './scroll-place.ts';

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
  #answer: Answer | undefined;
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

  show(answer: Answer): void {
    this.#answer = answer;
    this.#draw();
    this.#isNewSubject = false;
    byId('result').ariaBusy = 'false';
  }

  #draw(): void {
    const { output, sensitive = false } = this.#answer ?? {};
    const shown = sensitive && !this.#revealed ? undefined : output;
    this.#replaceText(shown);
    byId('no-output').hidden = shown !== undefined;
    byId('no-output').textContent = sensitive ? 'Hidden, since it holds a Sensitive value.' : 'No output.';
    byId('reveal').hidden = !sensitive;
    byId('reveal').textContent = this.#revealed ? 'Hide' : 'Reveal';
    const failure = this.#answer?.ok === false ? 'The render failed' : '';
    byId('status').textContent = shown === undefined ? failure : sizeOf(shown);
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
