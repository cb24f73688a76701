// Compares random templates with Puppet. Usage: npm run differential -- [--count 20000] [--seed 1] [--show 20]

import { isDeepStrictEqual, parseArgs } from 'node:util';
import { createEpp } from '../../lib/index.ts';
import { askPuppet, expectationFrom, FIXTURE_FACTS, FIXTURE_MODULES } from '../puppet.ts';
import { ExpressionGenerator } from './expressions.ts';
import { seededRandom } from './random.ts';
import { syntaxCase } from './syntax.ts';

const { values: options } = parseArgs({
  options: {
    count: { type: 'string', default: '20000' },
    seed: { type: 'string', default: '1' },
    show: { type: 'string', default: '20' },
  },
});

/** Differences that docs/compatibility.md lists, as patterns on a case's source and Puppet's answer. */
const KNOWN = [
  // The address of a Ruby object.
  /#<Puppet::.*:0x\w{12}/,
  // Puppet's own wording, in the Error that `get` hands to its lambda.
  /Error\(\{.*SLICE_ERROR/,
  // The clock, and a type that was named in a string but doesn't exist.
  /strftime\('|TypeReference/,
  /assert_type\('[A-Z]+', .*\) \|/,
  // Resources are skipped, so their types and attributes are not checked.
  /create_resources\(.*(Unknown resource type|Invalid tag|`intern')/,
  /create_resources\(\/.*\/, \{\}\)/,
  // Puppet walks the fields of its own object for a type.
  /tree_each\(\(?[A-Z]|\b[A-Z]\w+(\[.*\])?\)?\.tree_each/,
  // Puppet crashes.
  /undefined method `.*' for nil/,
  // Puppet 8 takes these, but the installed Puppet may be 7.
  /'(split|regsubst)' .* got Sensitive/,
];

const node = 'web01.example.com';
const random = seededRandom(Number(options.seed));
const expressions = new ExpressionGenerator(random);
const epp = createEpp({
  modulepath: [FIXTURE_MODULES],
  factsdir: FIXTURE_FACTS,
  limits: { steps: 100_000, stringLength: 100_000 },
});

// Puppet has no limits, so it is not asked what would keep it busy for hours.
const cases = [];
while (cases.length < Number(options.count)) {
  const source = random() < 0.75 ? expressions.template() : syntaxCase(random);
  const answer = epp.render({ source, node });
  if (!answer.diagnostics.some(({ code }) => code === 'limit')) cases.push({ source, answer });
}

const theirs = askPuppet(cases.map(({ source }) => JSON.stringify({ source, node })));
const unequal = cases
  .map(({ source, answer }, index) => ({ source, ours: answer, puppet: theirs[index] }))
  .filter(({ ours, puppet }) => !isDeepStrictEqual(expectationFrom('render', ours), expectationFrom('render', puppet)));
const differences = unequal.filter(
  ({ source, puppet }) => !KNOWN.some((pattern) => pattern.test(`${source} ${JSON.stringify(puppet)}`)),
);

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
console.log(`${unequal.length - differences.length} known differences were passed over`);
console.log(`${differences.length} of ${cases.length} differ; Puppet rendered ${succeeded} and refused the rest`);
process.exitCode = differences.length === 0 ? 0 : 1;
