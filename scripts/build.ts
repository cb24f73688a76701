// Builds dist/: the command, the library and its types, and the Lambda bundles.
import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync } from 'node:fs';
import { build } from 'esbuild';
import { bundleFunctions } from './bundle-functions.ts';

rmSync('dist', { recursive: true, force: true });
await Promise.all([
  build({
    entryPoints: { cli: 'lib/cli/main.ts', index: 'lib/index.ts' },
    outdir: 'dist',
    chunkNames: 'chunks/[name]-[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    external: ['@aws-sdk/*'],
    logLevel: 'warning',
  }),
  bundleFunctions('dist/functions'),
]);
chmodSync('dist/cli.js', 0o755);
execFileSync('tsc', ['--project', 'tsconfig.types.json'], { stdio: 'inherit' });
