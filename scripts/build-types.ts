import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const ENTRIES = ['lib/index.d.ts', 'infra/index.d.ts'];
const RELATIVE_IMPORT = /(?:from |import\(|import )["'](\.[^"']*)\.ts["']/g;

/** Writes the declarations that the two exports reach. The compiler emits one for every module that they run. */
export function buildTypes(outdir: string): void {
  execFileSync('tsc', ['--project', 'tsconfig.types.json', '--outDir', outdir], { stdio: 'inherit' });
  const reached = new Map(ENTRIES.map((entry) => [join(outdir, entry), '']));
  for (const path of reached.keys()) {
    const text = readFileSync(path, 'utf8');
    reached.set(path, text);
    for (const [, stem] of text.matchAll(RELATIVE_IMPORT)) {
      const imported = join(dirname(path), `${stem}.d.ts`);
      if (!reached.has(imported)) reached.set(imported, '');
    }
  }
  rmSync(outdir, { recursive: true });
  for (const [path, text] of reached) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
}
