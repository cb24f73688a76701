import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const INPUTS = ['lib', 'functions', 'infra', 'playground', 'scripts'];

function modified(path: string): number {
  return statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

export async function buildIfStale(): Promise<void> {
  const built = modified('dist/cli.js');
  const sources = INPUTS.flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((file) => join(folder, file)),
  );
  if ([...sources, 'package-lock.json'].some((path) => modified(path) > built)) await import('./build.ts');
}
