// Compiles the same requests here and in Puppet, and prints the differences by kind.
// Usage: npm run compare:catalogs -- --environmentpath DIR --factsdir DIR [--lenient] [--id TEXT] [--show 3] REQUESTS
// REQUESTS has a `compile` request of `epp batch` on each line. Puppet's answers are kept in --cache, by the request
// and the flags: give --fresh after changing the code or the facts.

import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { rubyImage } from '../../lib/ruby/machine/image.ts';
import { inConformance } from '../corpus.ts';
import { differencesBetween, type WholeAnswer } from './differences.ts';

const SERVER_FACTS = { serverversion: '8.28.1', servername: 'puppet.example.com', serverip: '192.0.2.1' };
/** A busy machine is no difference. */
const PATIENCE = ['--limit', 'milliseconds=30000'];

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    environmentpath: { type: 'string' },
    factsdir: { type: 'string' },
    lenient: { type: 'boolean', default: false },
    id: { type: 'string', default: '' },
    show: { type: 'string', default: '3' },
    cache: { type: 'string', default: join(tmpdir(), 'eppic-puppet-answers') },
    fresh: { type: 'boolean', default: false },
  },
});
const { environmentpath, factsdir } = options;
if (!environmentpath || !factsdir || positionals.length !== 1) {
  throw new Error('Give --environmentpath, --factsdir and one file of requests');
}
const flags = ['--environmentpath', resolve(environmentpath), '--factsdir', resolve(factsdir)];
if (options.lenient) flags.push('--strict', 'warning', '--no-strict_variables');

function ask([program, ...args]: string[], lines: readonly string[]): string[] {
  if (lines.length === 0) return [];
  const { stdout, stderr, error } = spawnSync(program, [...args, ...flags], {
    input: `${lines.join('\n')}\n`,
    env: { ...process.env, LANG: 'C.UTF-8' },
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  const answers = stdout?.split('\n').filter(Boolean) ?? [];
  if (answers.length === lines.length) return answers;
  throw new Error(`${program} answered ${answers.length} of ${lines.length}: ${error?.message ?? stderr}`);
}

function askPuppet(lines: readonly string[]): string[] {
  const fileOf = (line: string): string =>
    join(options.cache, createHash('sha256').update(`${process.env.RUBYLIB} ${flags} ${line}`).digest('hex'));
  const unasked = lines.filter((line) => options.fresh || !existsSync(fileOf(line)));
  mkdirSync(options.cache, { recursive: true, mode: 0o700 });
  for (const [at, answer] of ask([inConformance('catalogs/reference.rb')], unasked).entries()) {
    writeFileSync(fileOf(unasked[at]), answer);
  }
  return lines.map((line) => readFileSync(fileOf(line), 'utf8'));
}

const requests = readFileSync(positionals[0], 'utf8')
  .split('\n')
  .filter(Boolean)
  .map((line) => JSON.parse(line))
  .map((request) => ({
    id: request.node,
    action: 'compile',
    environment: 'production',
    server_facts: SERVER_FACTS,
    ...(request.facts?.clientcert && { trusted: { certname: request.facts.clientcert } }),
    ...request,
  }))
  .filter(({ id }) => String(id).includes(options.id));
// Making the image from sources would count against the first request's time limit.
rubyImage();
const lines = requests.map((request) => JSON.stringify(request));
const [theirs, ours] = [
  askPuppet(lines),
  ask([process.execPath, join(import.meta.dirname, '../../lib/cli/main.ts'), 'batch', ...PATIENCE], lines),
].map((answers) => answers.map((answer): WholeAnswer => JSON.parse(answer)));

const differences = requests.flatMap(({ id }, at) =>
  differencesBetween(ours[at], theirs[at]).map((difference) => ({ id, at, ...difference })),
);
const kinds = new Map<string, typeof differences>();
for (const each of differences) kinds.set(each.kind, [...(kinds.get(each.kind) ?? []), each]);
for (const [kind, all] of [...kinds].sort(([, a], [, b]) => b.length - a.length)) {
  console.log(`${all.length} × ${kind}`);
  for (const { id, detail } of all.slice(0, Number(options.show))) console.log(`    ${id}: ${detail}`);
}

const differing = new Set(differences.map(({ at }) => at)).size;
const compiled = theirs.filter(({ ok }) => ok);
const count = (part: 'resources' | 'files'): number =>
  compiled.reduce((sum, answer) => sum + (answer[part]?.length ?? 0), 0);
console.log(
  `${differing} of ${requests.length} differ. Puppet compiled ${compiled.length}, ` +
    `with ${count('resources')} resources and ${count('files')} files, and refused the rest.`,
);
process.exitCode = differing === 0 ? 0 : 1;
