import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { ROOT } from '../support/cli.ts';
import { PAGES } from './pages.ts';

// Node 20 can't run TypeScript, and only an npm script gets the project's own Node.
test.each(['README.md', ...PAGES])('%s runs TypeScript only through npm scripts that exist', (page) => {
  const text = readFileSync(join(ROOT, page), 'utf8');
  expect(text.match(/\bnode \S+\.ts\b/g) ?? []).toEqual([]);
  const scripts = text.match(/(?<=npm run )\w[\w:-]*\w/g) ?? [];
  expect(scripts.filter((name) => !Object.hasOwn(manifest.scripts, name))).toEqual([]);
});
