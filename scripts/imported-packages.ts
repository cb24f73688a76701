import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The bundler numbers a `require` that a module makes for itself, as in `require2(…)`. */
const IMPORT = /\b(?:from |import |import\(|require\d*\()["']((?:@[\w.-]+\/)?[\w.-]+)(?:\/[^"'\n]*)?["']/g;
const COMMENT_LINE = /^\s*(?:\/?\*|\/\/).*/gm;

/** Those of `candidates` that the scripts under a folder import or require. It reads text, so types count too. */
export function importedPackages(folder: string, candidates: readonly string[]): string[] {
  const imported = new Set(
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((path) => /\.[cm]?[jt]s$/.test(path))
      .map((path) => readFileSync(join(folder, path), 'utf8').replace(COMMENT_LINE, ''))
      .flatMap((text) => [...text.matchAll(IMPORT)].map(([, name]) => name)),
  );
  return candidates.filter((name) => imported.has(name));
}
