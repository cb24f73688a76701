import { byId } from './dom.ts';

/** `name` may be a path. Bytes that are not UTF-8 come as `base64`. */
export interface Saveable {
  readonly name: string;
  readonly text?: string;
  readonly base64?: string;
}

const NOTICE_MS = 1500;

/** Wires a pane's Copy and Download buttons to whatever it holds when they are pressed. */
export function offerSaving(pane: string, held: () => Saveable | undefined): void {
  const copy = byId(`copy-${pane}`);
  copy.addEventListener('click', async () => {
    const text = held()?.text;
    if (text === undefined) return;
    const outcome = await navigator.clipboard.writeText(text).then(
      () => 'Copied',
      () => 'Not allowed',
    );
    copy.textContent = outcome;
    byId('spoken').textContent = outcome;
    setTimeout(() => {
      copy.textContent = 'Copy';
      byId('spoken').textContent = '';
    }, NOTICE_MS);
  });
  byId(`download-${pane}`).addEventListener('click', () => {
    const saveable = held();
    if (saveable) download(saveable);
  });
}

function download({ name, text, base64 = '' }: Saveable): void {
  const bytes = text ?? Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  // With a type for text, the browser would add `.txt` to a name such as `motd`.
  const href = URL.createObjectURL(new Blob([bytes], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name.split(/[\\/]/).at(-1) }).click();
  URL.revokeObjectURL(href);
}
