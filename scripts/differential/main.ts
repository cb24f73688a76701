// Compares random templates with Puppet. Usage: npm run differential -- [--count 20000] [--seed 1] [--show 20]
import { isDeepStrictEqual, parseArgs } from 'node:util';
import { createEpp } from '../../lib/index.ts';
import { askPuppet, expectationFrom, FIXTURE_MODULES } from '../puppet.ts';
import { ExpressionGenerator } from './expressions.ts';
import { seededRandom } from './random.ts';

const { values: options } = parseArgs({
  options: {
    count: { type: 'string', default: '20000' },
    seed: { type: 'string', default: '1' },
    show: { type: 'string', default: '20' },
  },
});

const random = seededRandom(Number(options.seed));
const expressions = new ExpressionGenerator(random);
const epp = createEpp({ modulepath: [FIXTURE_MODULES], limits: { steps: 100_000, stringLength: 100_000 } });

// Puppet has no limits, so it is not asked what would keep it busy for hours.
const cases = [];
while (cases.length < Number(options.count)) {
  const source = expressions.template();
  const answer = epp.render({ source });
  if (!answer.diagnostics.some(({ code }) => code === 'limit')) cases.push({ source, answer });
}

const theirs = askPuppet(cases.map(({ source }) => JSON.stringify({ source })));
const differences = cases
  .map(({ source, answer }, index) => ({ source, ours: answer, puppet: theirs[index] }))
  .filter(({ ours, puppet }) => !isDeepStrictEqual(expectationFrom('render', ours), expectationFrom('render', puppet)));

for (const { source, ...answers } of differences.slice(0, Number(options.show))) {
  console.log(JSON.stringify(source));
  for (const [who, { ok, output, diagnostics }] of Object.entries(answers)) {
    const failure = diagnostics.at(-1);
    console.log(
      `  ${who}: ${JSON.stringify(ok ? output : `FAILS ${failure?.code} ${failure?.message}`).slice(0, 170)}`,
    );
  }
}
const succeeded = theirs.filter(({ ok }) => ok).length;
console.log(`${differences.length} of ${cases.length} differ; Puppet rendered ${succeeded} and refused the rest`);
process.exitCode = differences.length === 0 ? 0 : 1;
