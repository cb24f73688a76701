import type { Explanation } from '../lib/engine/explain/recorder.ts';
import { byId, element } from './dom.ts';

export function showReads(explanation: Explanation | undefined): void {
  const { facts = [], hiera = [], templates = [] } = explanation ?? {};
  byId('reads').replaceChildren(
    ...row('Facts', facts.map(fact)),
    ...row('Hiera keys', hiera.map(hieraKey)),
    ...row('Templates', templates.map(chip)),
  );
}

function row(title: string, items: readonly HTMLElement[]): HTMLElement[] {
  return [
    element('dt', '', title),
    element('dd', '', ...(items.length > 0 ? items : [element('span', 'muted', 'None')])),
  ];
}

function chip(name: string): HTMLElement {
  return element('code', '', name);
}

function fact(path: string): HTMLElement {
  return chip(path === '*' ? '* (all facts)' : path);
}

function hieraKey({ key, files, defaulted }: Explanation['hiera'][number]): HTMLElement {
  const absence = defaulted ? 'not set, so the default was used' : 'not found';
  const origin = element('span', 'muted', files.join(', ') || absence);
  return element('div', '', chip(key), ' ', origin);
}
