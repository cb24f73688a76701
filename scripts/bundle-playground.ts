import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';

const ROOT = join(import.meta.dirname, '..');

/** The playground's files, by name. */
export async function playgroundFiles(): Promise<Map<string, string>> {
  const { outputFiles, metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: ['playground/index.html', 'playground/main.ts', 'playground/style.css'],
    loader: { '.html': 'copy' },
    outdir: 'playground',
    write: false,
    allowOverwrite: true,
    metafile: true,
    bundle: true,
    format: 'esm',
    target: 'es2022',
    minify: true,
    logLevel: 'warning',
  });
  const files = new Map(outputFiles.map(({ path, text }) => [basename(path), text]));
  return files.set('LICENSES.txt', licensesOf(Object.keys(metafile.inputs)));
}

export async function bundlePlayground(outdir: string): Promise<void> {
  mkdirSync(outdir, { recursive: true });
  for (const [name, text] of await playgroundFiles()) writeFileSync(join(outdir, name), text);
}

/** The bundled packages ask that their notices go with every copy. */
function licensesOf(inputs: readonly string[]): string {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  return [...folders]
    .sort()
    .map(
      (folder) => `${folder.split('node_modules/').at(-1)}\n\n${readFileSync(join(ROOT, folder, 'LICENSE'), 'utf8')}`,
    )
    .join('\n\n');
}
