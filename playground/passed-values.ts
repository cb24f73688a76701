import type { ShownCall, ShownValue } from '../lib/cli/playground/template-calls.ts';
import { byId, counted, element } from './dom.ts';

const MOST_CALLS = 100;

/** What the manifests gave a template. A secret is not put in the page until it is asked for. */
export class PassedValues {
  #calls: readonly ShownCall[] = [];
  #sigil = '$';
  #revealed = false;

  constructor() {
    byId('reveal-values').addEventListener('click', () => {
      this.#revealed = !this.#revealed;
      this.#draw();
    });
  }

  conceal(): void {
    this.#revealed = false;
    this.#draw();
  }

  show(template: string, calls: readonly ShownCall[]): void {
    this.#calls = calls;
    this.#sigil = /\.epp$|^inline_epp$/.test(template) ? '$' : '@';
    this.#draw();
  }

  #draw(): void {
    const calls = this.#calls;
    const shown = calls.slice(0, MOST_CALLS);
    byId('calls').replaceChildren(...shown.map((call) => this.#itemFor(call)));
    const count = calls.length === 0 ? 'None' : counted(calls.length, 'call');
    byId('call-count').textContent = shown.length < calls.length ? `The first ${MOST_CALLS} of ${count}` : count;
    const values = shown.flatMap(({ passed, read }) => [...passed, ...read]);
    byId('reveal-values').hidden = !values.some(({ sensitive }) => sensitive);
    byId('reveal-values').textContent = this.#revealed ? 'Hide values' : 'Reveal values';
  }

  #itemFor({ place, passed, read }: ShownCall): HTMLElement {
    const rows = [
      ...passed.flatMap((value) => this.#row(`$${value.name}`, value)),
      ...read.flatMap((value) => this.#row(`${value.name.includes('::') ? '$' : this.#sigil}${value.name}`, value)),
    ];
    const body = rows.length > 0 ? element('dl', '', ...rows) : element('p', 'muted', 'It was passed no values.');
    return element('li', '', element('p', 'muted', `Called at ${place}`), body);
  }

  #row(label: string, { text, sensitive }: ShownValue): HTMLElement[] {
    const value = sensitive && !this.#revealed ? element('span', 'muted', 'Hidden') : element('pre', '', text);
    return [element('dt', '', label), element('dd', '', value)];
  }
}
