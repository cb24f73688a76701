import type { ListedFile, NodeView } from '../lib/cli/playground/node-view.ts';
import type { Diagnostic } from '../lib/syntax/diagnostic.ts';
import { byId, counted, element } from './dom.ts';

/** A longer list gets a field to filter it. */
const MOST_UNFILTERED = 12;
const MOST_SHOWN = 500;

/** A node's files, as radio buttons: one stop for Tab, and the arrow keys move between them. */
export class FileList {
  readonly #list = byId('files');
  readonly #filter = byId<HTMLInputElement>('file-filter');
  #files: readonly ListedFile[] = [];
  #chosen: string | undefined;
  #drawn = '';
  #scrolledTo: string | undefined;

  constructor(onPick: (file: string | undefined) => void) {
    byId('file-choice').addEventListener('change', ({ target }) =>
      onPick((target as HTMLInputElement).value || undefined),
    );
    this.#filter.addEventListener('input', () => this.#draw());
  }

  awaitAnswer(): void {
    byId('node-files').ariaBusy = 'true';
  }

  /** Without a view, no node is chosen. */
  show(view: Pick<NodeView, 'ok' | 'files' | 'diagnostics'> | undefined): void {
    this.#files = view?.files ?? [];
    const errors = view?.diagnostics.filter(({ severity }) => severity === 'error') ?? [];
    byId('compile-failure').hidden = view?.ok !== false;
    const lead =
      this.#files.length > 0 ? "The edits fail the compile. These are the saved code's files." : 'The compile failed.';
    // While a file is being edited, Problems has the error, and the list needs the room.
    const isTold = this.#files.length > 0 && this.#chosen !== undefined;
    byId('compile-failure').replaceChildren(element('b', '', lead), ...errors.slice(0, isTold ? 0 : 1).map(errorText));
    byId('file-count').textContent = view ? (view.ok ? counted(this.#files.length, 'file') : '') : 'Pick a node';
    this.#filter.hidden = this.#files.length <= MOST_UNFILTERED;
    this.#draw();
    byId('node-files').ariaBusy = 'false';
  }

  choose(file: string | undefined): void {
    this.#chosen = file;
    this.#draw();
  }

  #draw(): void {
    const wanted = this.#filter.hidden ? '' : this.#filter.value.trim().toLowerCase();
    const matching = this.#files.filter(({ name }) => name.toLowerCase().includes(wanted));
    const first = new Set(matching.slice(0, MOST_SHOWN));
    const shown = this.#files.filter((file) => first.has(file) || file.name === this.#chosen);
    const hadFocus = this.#list.contains(document.activeElement);
    const state = JSON.stringify([shown, matching.length]);
    if (state !== this.#drawn) {
      const more = matching.length - first.size;
      const rest = more > 0 ? [element('p', 'muted', `Filter to find the other ${counted(more, 'file')}.`)] : [];
      this.#list.replaceChildren(...shown.map(itemFor), ...rest);
      this.#drawn = state;
    }
    for (const radio of byId('file-choice').querySelectorAll('input')) {
      radio.checked = radio.value === (this.#chosen ?? '');
      if (radio.checked && hadFocus) radio.focus();
      if (radio.checked && radio.value !== this.#scrolledTo) this.#scrollTo(radio);
    }
  }

  /** For a choice that came from the URL. Only the list moves, never the page around it. */
  #scrollTo(radio: HTMLInputElement): void {
    this.#scrolledTo = radio.value;
    const list = byId('file-choice');
    const [item, frame] = [radio.getBoundingClientRect(), list.getBoundingClientRect()];
    if (item.top < frame.top || item.bottom > frame.bottom) list.scrollTop += item.top - frame.top - frame.height / 3;
  }
}

function itemFor({ name, sensitive, unknown, isChanged }: ListedFile): HTMLElement {
  const radio = Object.assign(document.createElement('input'), { type: 'radio', name: 'file', value: name });
  const marks = Object.entries({ changed: isChanged, unknown: unknown !== undefined, sensitive });
  // A long path breaks after a slash.
  const path = name.split(/(?<=\/)/).flatMap((part) => [part, document.createElement('wbr')]);
  const tags = marks.flatMap(([mark, applies]) => (applies ? [' ', element('small', `tag ${mark}`, mark)] : []));
  const item = element('label', '', radio, element('span', '', element('code', '', ...path), ...tags));
  if (unknown !== undefined) item.title = `Its bytes can't be known: ${unknown}`;
  return item;
}

function errorText({ file, line, message }: Diagnostic): HTMLElement {
  const place = file === undefined ? [] : [element('code', 'muted', line === undefined ? file : `${file}:${line}`)];
  return element('p', '', message, ' ', ...place);
}
