import type { Explanation } from '../lib/engine/explain/recorder.ts';
import { byId, element } from './dom.ts';

export function showReads(explanation: Explanation | undefined): void {
  const { facts = [], hiera = [], templates = [] } = explanation ?? {};
  byId('reads').replaceChildren(
    ...row('Facts', facts.map(fact)),
    ...row('Hiera keys', hiera.map(hieraKey)),
    ...row('Templates', templates.map(shortPath).map(chip)),
  );
}

/** A path on the server, from within its environment if it is in the usual place. */
export function shortPath(path: string): string {
  return path.replace(/^\/.*\/environments\/\w+\//, '');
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
  const origin = element('span', 'muted', files.map(shortPath).join(', ') || absence);
  origin.title = files.join('\n');
  return element('div', '', chip(key), ' ', origin);
}
