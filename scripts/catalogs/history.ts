// Checks `epp diff` against Puppet on each commit of a control repository's history.
// Usage: npm run compare:history -- --factsdir DIR [--environment NAME] [--lenient] REPOSITORY FROM..TO [-- FLAGS]
// FLAGS go to `epp diff` alone. Puppet is given only what is committed, so the modules must be. Its answers are kept in
// --cache, by the commit, the nodes' names and the flags: give --fresh after changing the facts or files elsewhere.

import { execFileSync, spawn } from 'node:child_process';
import { hash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { parseArgs } from 'node:util';
import type { SiteReport } from '../../lib/fleet/site/report.ts';
import { inConformance } from '../corpus.ts';
import { changesInPuppet, changesInReport, isInCopiedFolder, type Revision } from './history-changes.ts';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    factsdir: { type: 'string' },
    environment: { type: 'string', default: 'production' },
    lenient: { type: 'boolean', default: false },
    epp: { type: 'string', default: join(import.meta.dirname, '../../lib/cli/main.ts') },
    cache: { type: 'string', default: join(tmpdir(), 'eppic-puppet-answers') },
    fresh: { type: 'boolean', default: false },
  },
});
const [repository, range, ...ownFlags] = positionals;
if (!options.factsdir || !range?.includes('..')) throw new Error('Give --factsdir, a repository and FROM..TO');
const { environment } = options;
const flags = ['--factsdir', resolve(options.factsdir)];
if (options.lenient) flags.push('--strict', 'warning', '--no-strict_variables');
const nodes = readdirSync(options.factsdir).flatMap((name) => /^(.+)\.json$/.exec(name)?.[1] ?? []);

function git(...args: string[]): Buffer {
  return execFileSync('git', args, { cwd: repository, maxBuffer: 2 ** 30 });
}

/** The exit status is no guide, since a diff that finds something has one too. */
async function outputOf([program, ...args]: string[], input = ''): Promise<string> {
  const child = spawn(program, args, { cwd: repository, env: { ...process.env, LANG: 'C.UTF-8' } });
  child.stdin.end(input);
  const [output, errors] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  if (output === '') throw new Error(`${program} gave no answer: ${errors}`);
  return output;
}

async function compileInPuppet(commit: string): Promise<string> {
  const folder = mkdtempSync(join(tmpdir(), 'eppic-history-'));
  try {
    mkdirSync(join(folder, environment));
    execFileSync('tar', ['-x', '-C', join(folder, environment)], { input: git('archive', commit) });
    const requests = nodes.map((node) => `${JSON.stringify({ id: node, node, environment })}\n`).join('');
    const reference = inConformance('catalogs/reference.rb');
    const output = await outputOf([reference, '--environmentpath', folder, ...flags], requests);
    if (output.trimEnd().split('\n').length !== nodes.length) throw new Error(`Puppet stopped early at ${commit}`);
    return output;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Each node at a commit, in the order of `nodes`. */
async function askPuppet(commit: string): Promise<Revision[]> {
  const kept = join(options.cache, hash('sha256', [process.env.RUBYLIB, commit, environment, flags, nodes].join(' ')));
  mkdirSync(options.cache, { recursive: true, mode: 0o700 });
  if (options.fresh || !existsSync(kept)) writeFileSync(kept, await compileInPuppet(commit));
  const definitions = git('grep', '-hoE', '^\\s*(define|class)\\s+[a-z0-9_:]+', commit, '--', '*.pp').toString();
  const containers = new Set(['class', 'node', ...(definitions.match(/(?<=define\s+)\S+/g) ?? [])]);
  const answers = readFileSync(kept, 'utf8').trimEnd().split('\n');
  return answers.map((answer) => ({ answer: JSON.parse(answer), containers }));
}

async function askEpp(from: string, to: string): Promise<SiteReport> {
  const sides = ['--from', from, '--to', to, '--environment', environment];
  const command = [process.execPath, resolve(options.epp), 'diff', ...sides, '--render-as', 'json'];
  return JSON.parse(await outputOf([...command, ...flags, ...ownFlags]));
}

const commits = git('rev-list', '--first-parent', '--reverse', range).toString().split('\n').filter(Boolean);
if (commits.length === 0) throw new Error(`There is no commit in ${range}`);
const counts = new Map<string, number>();
const count = (what: string): unknown => counts.set(what, (counts.get(what) ?? 0) + 1);
let before = await askPuppet(git('rev-parse', `${commits[0]}^`).toString().trim());
let differing = 0;
for (const commit of commits) {
  const [after, report] = await Promise.all([askPuppet(commit), askEpp(`${commit}^`, commit)]);
  const faults = nodes.flatMap((node, at) => {
    const [theirs, ours] = [changesInPuppet(before[at], after[at]), changesInReport(report, node)];
    if (before[at].answer.ok && after[at].answer.ok) count(theirs.length > 0 ? 'changed nodes' : 'unchanged nodes');
    for (const change of theirs) count(/^(file|resource) /.exec(change)?.[1].concat(' changes') ?? change);
    const copied = ours.filter((change) => isInCopiedFolder(change, before[at], after[at]));
    for (const _ of copied) count('unchecked changes in recursive folders');
    return [
      ...theirs.filter((change) => !ours.includes(change)).map((change) => `${node}: only Puppet has: ${change}`),
      ...ours.filter((each) => ![...theirs, ...copied].includes(each)).map((each) => `${node}: only we have: ${each}`),
    ];
  });
  console.log(`${commit.slice(0, 10)} ${faults.length > 0 ? 'DIFFERS' : 'agrees'}, ${report.changed} changed`);
  for (const fault of faults) console.log(`    ${fault}`);
  if (faults.length > 0) differing++;
  before = after;
}
console.log(`${differing} of ${commits.length} commits differ, on ${nodes.length} nodes. Summed over the commits:`);
for (const [what, sum] of [...counts].sort()) console.log(`    ${sum} ${what}`);
process.exitCode = differing === 0 ? 0 : 1;
