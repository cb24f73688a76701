// Fills in Puppet's standard output and exit status for the cases of test/cli/recorded.json.
// Usage: npm run record:cli -- [--all]    Only cases without "puppet" are asked, unless --all is given.
import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import { CASES_FILE, type Case, readCases, SITE, wordsOf } from '../test/cli/cases.ts';
import { inConformance } from './corpus.ts';

const PUPPET_EPP = inConformance('puppet-epp');

function askPuppet(question: Case): Promise<Case['puppet']> {
  return new Promise((resolve, reject) => {
    const child = execFile(PUPPET_EPP, wordsOf(question), { cwd: SITE }, (error, stdout) => {
      if (error && typeof error.code !== 'number') reject(error);
      else resolve({ stdout: stdout.replaceAll(SITE, '{site}'), status: child.exitCode });
    });
    child.stdin?.end(question.stdin);
  });
}

const { all } = parseArgs({ options: { all: { type: 'boolean' } } }).values;
const cases = readCases();
const pending = cases.filter(({ puppet }) => all || !puppet);
const queue = pending.values();
await Promise.all(
  Array.from({ length: availableParallelism() }, async () => {
    for (const question of queue) question.puppet = await askPuppet(question);
  }),
);
writeFileSync(CASES_FILE, `${JSON.stringify(cases, null, 2)}\n`);
console.log(`Recorded ${pending.length} of ${cases.length}`);
