import { readFile } from 'node:fs/promises';

let bundled: Promise<Map<string, string>> | undefined;

/** One of the page's files: from dist/playground/, or, when the command runs from source, bundled on first use. */
export async function assetText(name: string): Promise<string> {
  const here = import.meta.url;
  if (!here.endsWith('.ts')) return readFile(new URL(`../playground/${name}`, here), 'utf8');
  // By URL, so that the build doesn't put the bundler into the command.
  bundled ??= import(new URL('../../../scripts/bundle-playground.ts', here).href).then((script) =>
    script.playgroundFiles(),
  );
  const text = (await bundled).get(name);
  if (text === undefined) throw new Error(`The playground has no file ${name}`);
  return text;
}
