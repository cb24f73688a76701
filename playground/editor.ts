import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { bracketMatching } from '@codemirror/language';
import { lintKeymap } from '@codemirror/lint';
import { EditorState, type Extension, type Text } from '@codemirror/state';
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from '@codemirror/view';
import { byId } from './dom.ts';

const underline = (colour: string) => ({
  backgroundImage: 'none',
  textDecoration: `underline wavy ${colour}`,
  textDecorationSkipInk: 'none',
  textUnderlineOffset: '3px',
  backgroundColor: `color-mix(in srgb, ${colour} 14%, transparent)`,
});

const theme = EditorView.theme({
  '&': { height: '100%', maxHeight: 'calc(70dvh - 40px)', fontSize: '13px' },
  '@media (min-width: 801px)': { '&': { maxHeight: 'none' } },
  '&.cm-focused, .cm-content:focus-visible': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--mono)', lineHeight: '1.6' },
  '.cm-content': { padding: '8px 6px 8px 0', caretColor: 'var(--text)' },
  '.cm-gutters': { border: 'none', paddingLeft: '6px', backgroundColor: 'var(--pane)', color: 'var(--muted)' },
  '.cm-tooltip': { border: '1px solid var(--line)', backgroundColor: 'var(--pane)', maxWidth: 'min(60ch, 90vw)' },
  '.cm-specialChar': { color: 'var(--error)' },
  '.cm-lintRange-error': underline('var(--error)'),
  '.cm-lintRange-warning': underline('var(--warning)'),
  '.cm-lintRange-info': underline('var(--muted)'),
  '.cm-lineEnd::after': { content: '"↵"', color: 'var(--muted)' },
});

/** Left to itself, Chromium carries a selection's colour over in an inline style, which the page's policy forbids. */
const typingOverSelection = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    if (inputType !== 'insertText' || data === null || view.state.selection.main.empty) return false;
    view.dispatch(view.state.replaceSelection(data), { userEvent: 'input.type', scrollIntoView: true });
    return true;
  },
});

/** No key is bound to Tab, which therefore always leaves the editor. */
export const editing: Extension = [
  history(),
  typingOverSelection,
  bracketMatching(),
  keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap.filter(({ key }) => key === 'F8')]),
];

export function editorState(text: string, label: string, extensions: Extension): EditorState {
  return EditorState.create({
    doc: text,
    extensions: [
      // A carriage return stays in the text, and is shown, since it would be in the output.
      EditorState.lineSeparator.of('\n'),
      EditorView.cspNonce.of(byId('style-nonce').nonce ?? ''),
      EditorView.contentAttributes.of({ 'aria-label': label }),
      EditorView.lineWrapping,
      lineNumbers(),
      highlightSpecialChars(),
      theme,
      extensions,
    ],
  });
}

export function replaceText(view: EditorView, text: string): void {
  view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: text } });
}

/** The word at a diagnostic's place. Its column counts code points, and the editor UTF-16 units. */
export function rangeAt(doc: Text, line: number, column: number): { from: number; to: number } {
  const { from: start, text } = doc.line(Math.min(line, doc.lines));
  const before = [...text].slice(0, column - 1).join('').length;
  const [word = ''] = /^(?:\$?[\w:]+|<%[-=#]?|'[^']*'|"[^"]*"|.)/u.exec(text.slice(before)) ?? [];
  return { from: start + before, to: start + before + word.length };
}
