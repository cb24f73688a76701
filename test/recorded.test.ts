import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readJson } from '../lib/formats/json/read.ts';
import { LocalSite } from '../lib/stores/local/local-site.ts';
import { expectationFrom, FIXTURE_FACTS, FIXTURE_MODULES } from '../scripts/puppet.ts';

const folder = new URL('recorded/', import.meta.url);
const site = new LocalSite({ modulepath: [FIXTURE_MODULES], factsdir: FIXTURE_FACTS });

// Each line holds a request and the answer that Puppet gave to it (see scripts/record.ts).
describe.each(readdirSync(folder))('%s', (file) => {
  const lines = readFileSync(new URL(file, folder), 'utf8').split('\n').filter(Boolean);
  test.each(lines.map((line, index) => [index + 1, line]))('line %i', (_, line) => {
    const { action = 'render', expect: recorded } = JSON.parse(line);
    const answer = site.answer(() => [
      action,
      readJson(line, file).filter((key) => key !== 'expect' && key !== 'action'),
    ]);
    const actual = expectationFrom(action, answer);
    // Puppet gives no line for a fault at the end of the input.
    if (recorded?.line === undefined) delete actual.line;
    expect(actual, `${line}\n${JSON.stringify(answer.diagnostics)}`).toEqual(recorded);
  });
});
