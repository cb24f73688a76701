// Fills in Puppet's answers for test/environment/hiera/recorded.json: look-ups through the global and environment layers.
// Usage: npm run record:hiera

import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { CASES_FILE, FIXTURES, NODE, readCases, sourceOf } from '../test/environment/hiera/cases.ts';
import { inConformance } from './corpus.ts';
import { FIXTURE_FACTS, FIXTURE_MODULES } from './puppet.ts';

const cases = readCases();
for (const question of cases) {
  const flags = {
    environmentpath: `${FIXTURES}/environments`,
    environment: 'layers',
    basemodulepath: FIXTURE_MODULES,
    hiera_config: `${FIXTURES}/hiera/${question.global ? 'hiera' : 'absent'}.yaml`,
    node: NODE,
    facts: `${FIXTURE_FACTS}/${NODE}.json`,
  };
  const words = Object.entries(flags).flatMap(([name, value]) => [`--${name}`, value]);
  const source = question.expressions.map(sourceOf).join('\n');
  const output = execFileSync(inConformance('puppet-epp'), ['render', '-e', source, ...words], { encoding: 'utf8' });
  question.puppet = output.trimEnd().split('\n');
}
writeFileSync(CASES_FILE, `${JSON.stringify(cases, null, 2)}\n`);
