// Feeds one part of eppic random input, and prints each distinct finding. The same seed gives the same inputs.

import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { Dice } from './dice.ts';
import { shrink } from './shrink.ts';
import { TARGETS } from './targets/index.ts';
import { HANG, Watchdog } from './watchdog.ts';

const USAGE = `Usage: npm run fuzz -- ${Object.keys(TARGETS).join('|')} [--seconds 60] [--seed 1] [--replay FILE]`;
const BATCH_SIZE = 200;
const SHRINK_MILLISECONDS = 3000;
const SHOWN_LENGTH = 300;

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seconds: { type: 'string', default: '60' },
    seed: { type: 'string', default: '1' },
    replay: { type: 'string' },
  },
});
const [name] = positionals;
const [seconds, seed] = [Number(options.seconds), Number(options.seed)];
if (positionals.length !== 1 || !Object.hasOwn(TARGETS, name) || !(seconds > 0) || !Number.isInteger(seed)) {
  console.error(USAGE);
  process.exit(2);
}

const watchdog = new Watchdog(name);
const findings = new Set<string>();
const kept: string[] = [];
let keptFile: string | undefined;
let cases = 0;
let accepted = 0;

function* batches(): Generator<string[]> {
  if (options.replay) {
    yield JSON.parse(readFileSync(options.replay, 'utf8'));
    return;
  }
  const next = TARGETS[name].inputs(new Dice(seed));
  const deadline = Date.now() + seconds * 1000;
  while (Date.now() < deadline) yield Array.from({ length: BATCH_SIZE }, next);
}

async function report(finding: string, input: string): Promise<void> {
  // Hangs can't be told apart, so each is shown. Every try at shrinking one would cost another wait.
  if (finding !== HANG && findings.has(finding)) return;
  findings.add(finding);
  const stillFails = async (candidate: string): Promise<boolean> => (await watchdog.check([candidate]))[0] === finding;
  const smallest = finding === HANG ? input : await shrink(input, stillFails, SHRINK_MILLISECONDS);
  kept.push(smallest);
  keptFile ??= join(mkdtempSync(join(tmpdir(), 'eppic-fuzz-')), `${name}.json`);
  writeFileSync(keptFile, JSON.stringify(kept, null, 2));
  const shown = JSON.stringify(
    smallest.replace(/(.{1,24}?)\1{19,}/gs, (run, unit) => `«${unit}×${run.length / unit.length}»`),
  );
  console.log(`${finding}\n  ${shown.slice(0, SHOWN_LENGTH)}`);
}

for (const inputs of batches()) {
  for (const [index, outcome] of (await watchdog.check(inputs)).entries()) {
    cases++;
    if (typeof outcome === 'string') await report(outcome, inputs[index]);
    else if (outcome) accepted++;
  }
}
await watchdog.stop();

console.log(`${name}: ${cases} cases, ${accepted} accepted, ${kept.length} findings`);
if (keptFile) console.log(`To try them again: npm run fuzz -- ${name} --replay ${keptFile}`);
process.exitCode = kept.length === 0 ? 0 : 1;
