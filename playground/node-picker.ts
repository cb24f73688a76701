import { listNodes } from './api.ts';
import { byId, optionsFor } from './dom.ts';
import { Latest } from './latest.ts';

/** A list while the fleet fits in one page. Beyond that, a field that suggests names as they are typed. */
export class NodePicker {
  readonly #list = byId<HTMLSelectElement>('node');
  readonly #search = byId<HTMLInputElement>('node-search');
  readonly #suggesting = new Latest();

  constructor(onChange: () => void, onFailure: (error: Error) => void) {
    this.#list.addEventListener('change', onChange);
    this.#search.addEventListener('input', () => {
      onChange();
      this.#suggest().catch(onFailure);
    });
  }

  get node(): string | undefined {
    return (this.#list.hidden ? this.#search : this.#list).value.trim() || undefined;
  }

  async load(): Promise<void> {
    this.#list.replaceChildren(new Option('No node', ''));
    const { nodes, next } = await listNodes();
    if (next === undefined) {
      this.#list.prepend(...optionsFor(nodes));
      this.#list.selectedIndex = 0;
      return;
    }
    this.#list.hidden = true;
    this.#search.hidden = false;
    this.#search.value = nodes[0] ?? '';
    byId<HTMLLabelElement>('node-label').htmlFor = this.#search.id;
    byId('node-names').replaceChildren(...optionsFor(nodes));
  }

  /** Names are listed in order, so those that start with a text are on the page after it. */
  async #suggest(): Promise<void> {
    const page = await this.#suggesting.run((signal) => listNodes(this.node?.toLowerCase(), signal));
    if (page) byId('node-names').replaceChildren(...optionsFor(page.nodes));
  }
}
