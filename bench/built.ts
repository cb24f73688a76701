// The code under test is the bundled code, which runs at another speed than the source.
import { existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';

const ROOT = join(import.meta.dirname, '..');

export const CLI: string = join(ROOT, 'dist/cli.js');
export const API_BUNDLE: string = pathToFileURL(join(ROOT, 'dist/functions/api/index.mjs')).href;

export function builtLibrary(): Promise<typeof import('../lib/index.ts')> {
  return import(pathToFileURL(join(ROOT, 'dist/index.js')).href);
}

/** dist/ does not export the engine, which takes values that are already loaded. So it is bundled here. */
export async function builtEngine(scratch: string): Promise<typeof import('./engine-entry.ts')> {
  const outfile = join(scratch, 'engine.mjs');
  if (!existsSync(outfile)) {
    // For the packages that it requires lazily.
    symlinkSync(join(ROOT, 'node_modules'), join(scratch, 'node_modules'), 'junction');
    const entryPoints = [join(import.meta.dirname, 'engine-entry.ts')];
    await build({ entryPoints, outfile, bundle: true, format: 'esm', platform: 'node', target: 'node20' });
  }
  return import(pathToFileURL(outfile).href);
}
