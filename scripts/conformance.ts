// Checks the built command against the corpus's recorded answers. Usage: npm run conformance
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { findCorpus } from './corpus.ts';

const EPP = [process.execPath, 'dist/cli.js'];
/** The other groups of catalogs need public modules laid out first. */
const CHECKS = [
  ['conformance/check.mjs', '--', ...EPP, 'batch'],
  ['conformance/catalogs/check.mjs', '--group', 'manifests', '--', ...EPP, 'batch'],
  ['conformance/catalogs/check.mjs', '--group', 'erb', '--', ...EPP, 'batch'],
  ['reported/check.mjs', '--', ...EPP],
];

const corpus = findCorpus();
if (corpus === undefined) {
  console.log(
    'The conformance checks are skipped, since there is no corpus. Set EPP_CORPUS to its folder to run them.',
  );
} else {
  for (const [script, ...words] of CHECKS) {
    const { status } = spawnSync(process.execPath, [join(corpus, script), ...words], { stdio: 'inherit' });
    if (status !== 0) process.exitCode = 1;
  }
}
