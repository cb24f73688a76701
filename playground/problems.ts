import { type Diagnostic as Mark, setDiagnostics } from '@codemirror/lint';
import type { EditorView } from '@codemirror/view';
import type { Diagnostic } from '../lib/syntax/diagnostic.ts';
import { byId, counted, element } from './dom.ts';
import { rangeAt } from './editor.ts';

/** By the name that diagnostics give their text. */
export type Editors = ReadonlyMap<string, { readonly label: string; readonly view: EditorView }>;

const MAX_SHOWN = 200;

/** Lists the diagnostics, errors first, and marks them in the editors. */
export function showProblems(diagnostics: readonly Diagnostic[], editors: Editors): void {
  const rank = ({ severity }: Diagnostic) => ['warning', 'error'].indexOf(severity);
  const shown = diagnostics.toSorted((a, b) => rank(b) - rank(a)).slice(0, MAX_SHOWN);
  for (const [file, { view }] of editors) {
    const marks = shown.flatMap((diagnostic) => markFor(diagnostic, file, view) ?? []);
    view.dispatch(setDiagnostics(view.state, marks));
  }
  byId('problems').replaceChildren(...shown.map((diagnostic) => itemFor(diagnostic, editors)));
  const total = diagnostics.length === 0 ? 'None' : counted(diagnostics.length, 'finding');
  byId('problem-count').textContent = shown.length < diagnostics.length ? `The first ${MAX_SHOWN} of ${total}` : total;
}

/** A failure in another file is marked at the call that led there. */
function markFor(diagnostic: Diagnostic, file: string, view: EditorView): Mark | undefined {
  const { severity, code, message, hint, trace = [] } = diagnostic;
  const { line, column = 1 } = [diagnostic, ...trace].find((place) => place.file === file) ?? {};
  if (line === undefined) return undefined;
  return {
    ...rangeAt(view.state.doc, line, column),
    severity: severity === 'error' || severity === 'warning' ? severity : 'info',
    message: hint ? `${message}\n${hint}` : message,
    source: code,
  };
}

function itemFor(diagnostic: Diagnostic, editors: Editors): HTMLElement {
  const { severity, code, message, hint } = diagnostic;
  const heading = [element('b', '', severity), ' ', placeOf(diagnostic, editors), ' ', element('code', 'muted', code)];
  const item = element('li', severity, ...heading, element('p', '', message));
  if (hint) item.append(element('p', 'muted', hint));
  return item;
}

function placeOf({ file, line, column = 1 }: Diagnostic, editors: Editors): HTMLElement | string {
  if (file === undefined) return '';
  if (line === undefined) return element('span', 'muted', file);
  const editor = editors.get(file);
  if (!editor) return element('span', 'muted', `${file}:${line}:${column}`);
  const { label, view } = editor;
  const link = element('button', '', `${label} ${line}:${column}`);
  link.addEventListener('click', () => {
    view.dispatch({ selection: { anchor: rangeAt(view.state.doc, line, column).from }, scrollIntoView: true });
    view.focus();
  });
  return link;
}
