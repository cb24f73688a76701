import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { bundleFunctions } from '../../scripts/bundle-functions.ts';

test('a bundle reads YAML in a folder without node_modules', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'eppic-bundle-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const reader = JSON.stringify(join(import.meta.dirname, '../../lib/formats/document.ts'));
  writeFileSync(
    join(folder, 'yaml.ts'),
    `import { readDocument } from ${reader};
    console.log(readDocument(Buffer.from('a: &word text\\nb: *word'), 'data.yaml').get('b'));`,
  );
  await bundleFunctions(folder, folder);
  expect(execFileSync(process.execPath, ['yaml/index.mjs'], { cwd: folder, env: {} }).toString()).toBe('text\n');
});
