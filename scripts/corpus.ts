// The conformance corpus holds other people's modules, so it is kept outside the repository, and is optional.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';

/** Where the project's own machines keep it. */
const BESIDE_THE_CHECKOUT = join(import.meta.dirname, '../../shared');

/** Undefined when there is none. A setting that names the wrong folder is an error, or checks would be skipped unseen. */
export function findCorpus(): string | undefined {
  const named = process.env.EPP_CORPUS;
  // npm runs a script in the project's folder, wherever it was typed.
  const folder = named ? resolve(process.env.INIT_CWD ?? '.', named) : BESIDE_THE_CHECKOUT;
  if (existsSync(join(folder, 'conformance/check.mjs'))) return folder;
  if (named) stop(`EPP_CORPUS names ${folder}, which has no conformance/check.mjs.`);
  return undefined;
}

/** A path in its folder `conformance`, for a script that can't do without. */
export function inConformance(path: string): string {
  const corpus = findCorpus() ?? stop('This needs the conformance corpus. Set EPP_CORPUS to its folder.');
  return join(corpus, 'conformance', path);
}

function stop(message: string): never {
  console.error(message);
  process.exit(2);
}
