// Has octocatalog-diff read the example site's catalogs: ours beside Puppet's, then ours before and after a change.
// It needs Debian's octocatalog-diff, Puppet and the conformance corpus, and no network.

import { deepStrictEqual } from 'node:assert';
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { inConformance } from '../corpus.ts';

const ROOT = join(import.meta.dirname, '../..');
const ENVIRONMENTS = join(ROOT, 'examples/environments');
const FACTS = join(ROOT, 'examples/facts');
const NODES = readdirSync(FACTS).map((file) => basename(file, '.json'));
/** Its exit status when the catalogs differ. */
const DIFFERENT = 2;

const scratch = mkdtempSync(join(tmpdir(), 'eppic-octocatalog-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

function ourCatalog(node: string, environment: string, environmentpath = ENVIRONMENTS): string {
  const flags = [
    '--node',
    node,
    '--environment',
    environment,
    '--environmentpath',
    environmentpath,
    '--factsdir',
    FACTS,
  ];
  return execFileSync(process.execPath, [join(ROOT, 'dist/cli.js'), 'compile', ...flags], { encoding: 'utf8' });
}

function puppetCatalogs(environment: string): string[] {
  const flags = ['--environmentpath', ENVIRONMENTS, '--factsdir', FACTS];
  const answers = execFileSync(inConformance('catalogs/reference.rb'), flags, {
    input: NODES.map((node) => `${JSON.stringify({ node, environment })}\n`).join(''),
    env: { ...process.env, RUBYOPT: '-rwhole-catalog', RUBYLIB: rubyPath() },
    encoding: 'utf8',
  });
  return answers
    .trimEnd()
    .split('\n')
    .map((line) => {
      const { catalog, diagnostics } = JSON.parse(line);
      if (catalog === undefined) throw new Error(`Puppet gave no catalog: ${JSON.stringify(diagnostics)}`);
      return catalog;
    });
}

/** RUBYOPT can't hold a path with a space in it. */
function rubyPath(): string {
  return [process.env.RUBYLIB, import.meta.dirname].filter(Boolean).join(':');
}

/** Each as `Type[title]`, with the path of what changed in it. */
function differences(node: string, from: string, to: string): string[] {
  const sides = Object.entries({ from, to }).flatMap(([side, catalog]) => {
    writeFileSync(join(scratch, `${side}.json`), catalog);
    return [`--${side}-catalog`, join(scratch, `${side}.json`)];
  });
  const flags = ['--hostname', node, '--include-tags', '--output-format', 'json', ...sides];
  const { status, stdout, stderr, error } = spawnSync('octocatalog-diff', flags, { cwd: scratch, encoding: 'utf8' });
  if (status !== 0 && status !== DIFFERENT) throw new Error(`octocatalog-diff failed: ${error?.message ?? stderr}`);
  const { diff }: { diff: { type: string; title: string; structure: string[] }[] } = JSON.parse(stdout);
  return diff.map(({ type, title, structure }) => [`${type}[${title}]`, ...structure].join('::')).sort();
}

for (const environment of readdirSync(ENVIRONMENTS)) {
  const catalogs = puppetCatalogs(environment);
  for (const [index, node] of NODES.entries()) {
    deepStrictEqual(differences(node, catalogs[index], ourCatalog(node, environment)), []);
    console.log(`${node} in ${environment}: no difference from Puppet's catalog`);
  }
}

const node = 'db01.example.com';
const changed = join(scratch, 'environments');
cpSync(ENVIRONMENTS, changed, { recursive: true });
const profile = join(changed, 'production/site-modules/profile/manifests/database.pp');
writeFileSync(profile, readFileSync(profile, 'utf8').replace('5432', '5433'));
const found = differences(node, ourCatalog(node, 'production'), ourCatalog(node, 'production', changed));
deepStrictEqual(found, [
  'Concat::Fragment[firewall allow postgresql]::parameters::content',
  'Concat_fragment[firewall allow postgresql]::parameters::content',
  'Firewall::Allow[postgresql]::parameters::port',
]);
console.log(`${node} with another port: ${found.join(', ')}`);
