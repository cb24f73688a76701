import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** The text of the project's fixtures and examples whose names end so, in a fixed order. */
export function sampleFiles(ending: string): string[] {
  return ['test/fixtures', 'test/recorded', 'examples'].flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' })
      .filter((name) => name.endsWith(ending) && !name.includes('node_modules'))
      .sort()
      .map((name) => readFileSync(join(ROOT, folder, name), 'utf8')),
  );
}

/** The templates of the recorded cases. */
export function recordedSources(): string[] {
  return sampleFiles('.jsonl')
    .flatMap((text) => text.trim().split('\n'))
    .flatMap((line) => JSON.parse(line).source ?? []);
}
