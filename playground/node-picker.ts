import { listNodes } from './api.ts';
import { byId, optionsFor } from './dom.ts';
import { Latest } from './latest.ts';

/** A list while the fleet fits in one page. Beyond that, a field that suggests names as they are typed. */
export class NodePicker {
  readonly #list = byId<HTMLSelectElement>('node');
  readonly #search = byId<HTMLInputElement>('node-search');
  readonly #suggesting = new Latest();
  #names: readonly string[] = [];
  #chosen = '';

  /** A name that is being typed is one step of the browser's history, and not one for each letter. */
  constructor(onPick: (node: string, how: 'push' | 'replace') => void, onFailure: (error: Error) => void) {
    let isTyping = false;
    this.#list.addEventListener('change', () => onPick(this.#list.value, 'push'));
    this.#search.addEventListener('blur', () => {
      isTyping = false;
    });
    this.#search.addEventListener('input', () => {
      onPick(this.#search.value.trim(), isTyping ? 'replace' : 'push');
      isTyping = true;
      this.#suggest().catch(onFailure);
    });
  }

  get first(): string {
    return this.#names[0] ?? '';
  }

  /** A name that has no facts is shown too, since the page then says so. */
  choose(node: string): void {
    this.#chosen = node;
    if (this.#search.value.trim() !== node) this.#search.value = node;
    const names = node === '' || this.#names.includes(node) ? this.#names : [...this.#names, node];
    if ([...names, ''].join() !== [...this.#list.options].map(({ value }) => value).join() || !this.#list.length) {
      this.#list.replaceChildren(...optionsFor(names), new Option('No node', ''));
    }
    this.#list.value = node;
  }

  async load(): Promise<void> {
    const { nodes, next } = await listNodes();
    const isLarge = next !== undefined;
    this.#names = nodes;
    this.#list.hidden = isLarge;
    this.#search.hidden = !isLarge;
    byId<HTMLLabelElement>('node-label').htmlFor = (isLarge ? this.#search : this.#list).id;
    if (isLarge && !byId('node-names').hasChildNodes()) byId('node-names').replaceChildren(...optionsFor(nodes));
    this.choose(this.#chosen);
  }

  /** Names are listed in order, so those that start with a text are on the page after it. */
  async #suggest(): Promise<void> {
    const page = await this.#suggesting.run((signal) => listNodes(this.#chosen.toLowerCase() || undefined, signal));
    if (page) byId('node-names').replaceChildren(...optionsFor(page.nodes));
  }
}
