import { ChangeSet, type StateEffect, type Text } from '@codemirror/state';
import type { EditorView } from '@codemirror/view';

/** How far an editor is scrolled, as a line number, so that it holds for another text. */
export class ScrollPlace {
  readonly #snapshot: ReturnType<EditorView['scrollSnapshot']>;
  readonly #doc: Text;

  constructor(view: EditorView) {
    this.#snapshot = view.scrollSnapshot();
    this.#doc = view.state.doc;
  }

  /** Scrolls the editor, and never the page around it, to the same line of `doc`. */
  in(doc: Text): StateEffect<unknown> | undefined {
    const before = this.#doc.lineAt(this.#snapshot.value.range.from);
    const after = doc.line(Math.min(before.number, doc.lines));
    const linesAbove = { from: 0, to: before.from, insert: doc.slice(0, after.from) };
    return this.#snapshot.map(ChangeSet.of(linesAbove, this.#doc.length));
  }
}
