import { readdir } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { bundleLazyRequires } from './lazy-requires.ts';

const FUNCTIONS = join(import.meta.dirname, '../functions');

/** Bundles each functions/<name>.ts into <outdir>/<name>/, which needs no node_modules. It starts at index.mjs. */
export async function bundleFunctions(outdir: string, folder = FUNCTIONS): Promise<void> {
  const handlers = (await readdir(folder)).filter((file) => file.endsWith('.ts'));
  await Promise.all(handlers.map((file) => bundleFunction(join(folder, file), join(outdir, basename(file, '.ts')))));
}

async function bundleFunction(handler: string, outdir: string): Promise<void> {
  await build({
    entryPoints: { index: handler },
    outdir,
    // What is imported on demand, such as most credential providers, then isn't compiled at a cold start.
    splitting: true,
    outExtension: { '.js': '.mjs' },
    bundle: true,
    platform: 'node',
    format: 'esm',
    target: 'node24',
    // The SDK's ES modules can be tree-shaken, unlike its default CommonJS build.
    mainFields: ['module', 'main'],
    // Names stay, so that a logged stack can be read without the start-up cost of source maps.
    minifyWhitespace: true,
    minifySyntax: true,
    // CommonJS dependencies require Node's own modules.
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    },
    plugins: [bundleLazyRequires],
    logLevel: 'warning',
  });
}
