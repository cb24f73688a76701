// Measures the built code beside its peers, and prints Markdown. docs/performance.md has the method.
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, loadavg, tmpdir, totalmem, type } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { findCorpus, inConformance } from '../scripts/corpus.ts';
import { corpusSite } from './grown-site.ts';
import { findPuppet, type Puppet } from './puppet.ts';
import { type Findings, figure, markdown, verdictsTable } from './report.ts';
import type { Section, Setting } from './section.ts';
import { readOutsideWorkloads, writeOwnWorkloads } from './workloads.ts';

/** The files of sections/. Each is loaded at its turn, so the CDK is not in the heap while renders are timed. */
const SECTIONS = [
  'warm',
  'validate',
  'batch',
  'cold',
  'diff',
  'growth',
  'compile',
  'lint',
  'heap',
  'lambda',
  'site',
  'site-memory',
];
const USAGE = `Usage: npm run bench -- [${SECTIONS.join('|')}]... [--workloads DIR] [--puppet DIR] [--nodes N] [--site DIR --site-edit FILE]`;

const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

function readArguments() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      workloads: { type: 'string' },
      puppet: { type: 'string' },
      site: { type: 'string' },
      'site-edit': { type: 'string' },
      nodes: { type: 'string', default: '10000' },
    },
  });
  const unknown = positionals.find((name) => !SECTIONS.includes(name));
  if (unknown !== undefined) throw new Error(`There is no section '${unknown}'`);
  if (!/^[1-9]\d+$/.test(values.nodes))
    throw new Error(`--nodes takes a whole number from 10 up, not '${values.nodes}'`);
  const { site, 'site-edit': edited } = values;
  if ((site === undefined) !== (edited === undefined)) throw new Error('--site and --site-edit go together');
  const adapters = values.puppet ? resolve(values.puppet) : findCorpus() && inConformance('.');
  return {
    site: site && edited ? corpusSite(resolve(site), edited, adapters ?? inConformance('.')) : undefined,
    names: SECTIONS.filter((name) => positionals.length === 0 || positionals.includes(name)),
    outside: values.workloads === undefined ? undefined : readOutsideWorkloads(resolve(values.workloads)),
    puppet: adapters ? findPuppet(adapters) : 'there is no corpus, whose adapters run it (EPP_CORPUS)',
    nodes: Number(values.nodes),
  };
}

/** A section that fails becomes a missed must, and the others still run. */
async function findingsOf(name: string, setting: Setting): Promise<Findings[]> {
  console.error(`Measuring ${name}…`);
  try {
    const { measure }: { measure: Section } = await import(`./sections/${name}.ts`);
    return await measure(setting);
  } catch (error) {
    const verdict = { what: `\`${name}\``, result: 'Failed', must: { text: 'The right output', met: false } };
    return [{ title: `\`${name}\` failed`, note: messageOf(error), table: [], verdicts: [verdict] }];
  }
}

function describeRun(puppet: Puppet | string, loadBefore: number): string {
  const command = ['npm run bench', ...(process.argv.length > 2 ? ['--'] : []), ...process.argv.slice(2)].join(' ');
  return [
    `- Command: \`${command}\`, which took ${figure(process.uptime())} s`,
    `- Machine: ${availableParallelism()} cores of ${cpus()[0]?.model.trim()}, ${Math.round(totalmem() / 2 ** 30)} GiB, ${type()}, Node ${process.versions.node}`,
    `- Load average: ${loadBefore.toFixed(1)} before, ${loadavg()[0].toFixed(1)} after`,
    `- Puppet: ${typeof puppet === 'string' ? `skipped, since ${puppet}` : puppet.version}`,
  ].join('\n');
}

async function main(scratch: string): Promise<number> {
  const { names, outside, puppet, nodes, site } = readArguments();
  const [loadBefore] = loadavg();
  const own = writeOwnWorkloads(join(scratch, 'own'));
  const setting = {
    scratch,
    own,
    chosen: outside ?? own,
    nodes,
    site,
    puppet: typeof puppet === 'string' ? undefined : puppet,
  };
  const all: Findings[] = [];
  for (const name of names) all.push(...(await findingsOf(name, setting)));

  const verdicts = all.flatMap((findings) => findings.verdicts);
  const details = all.flatMap(({ title, note, table }) => [`### ${title}`, note, table.length > 0 && markdown(table)]);
  console.log(
    [describeRun(puppet, loadBefore), markdown(verdictsTable(verdicts)), ...details].filter(Boolean).join('\n\n'),
  );
  return verdicts.some(({ must }) => must?.met === false) ? 1 : 0;
}

const scratch = mkdtempSync(join(tmpdir(), 'eppic-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
process.on('SIGINT', () => process.exit(130));
try {
  process.exitCode = await main(scratch);
} catch (error) {
  console.error(`${messageOf(error)}\n${USAGE}`);
  process.exitCode = 2;
}
