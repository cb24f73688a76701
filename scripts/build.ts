// Builds dist/: the command, the library, the CDK constructs, their types, and the Lambda bundles.
import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync } from 'node:fs';
import { build } from 'esbuild';
import { bundleFunctions } from './bundle-functions.ts';

rmSync('dist', { recursive: true, force: true });
const common = {
  outdir: 'dist',
  bundle: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  logLevel: 'warning',
} as const;
await Promise.all([
  build({
    ...common,
    entryPoints: { cli: 'lib/cli/main.ts', index: 'lib/index.ts' },
    chunkNames: 'chunks/[name]-[hash]',
    splitting: true,
    external: ['@aws-sdk/*'],
  }),
  // Apart, so that it has no say in how the command's start-up path is split.
  build({ ...common, entryPoints: { cdk: 'infra/index.ts' }, packages: 'external' }),
  bundleFunctions('dist/functions'),
]);
chmodSync('dist/cli.js', 0o755);
execFileSync('tsc', ['--project', 'tsconfig.types.json'], { stdio: 'inherit' });
