import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { CLI } from '../built.ts';
import { type Cost, type Grown, growthFindings } from '../growth.ts';
import { runMetered } from '../processes.ts';
import type { Findings } from '../report.ts';
import type { Setting } from '../section.ts';

const MODULES = 200;
const SAMPLES = 3;

/** The folder of each module, which decides how lint finds the others. */
const LAYOUTS: Record<string, (name: string) => string> = {
  'Modules linted, in an environment': (name) => `modules/${name}`,
  'Modules linted, as checkouts side by side': (name) => `puppet-${name}`,
};

/** It uses its neighbour and a module that is absent, and has one mistake in a template and one in a call. */
function moduleFiles(name: string, neighbour: string): Record<string, string> {
  return {
    'metadata.json': JSON.stringify({ name: `example-${name}`, dependencies: [{ name: `example/${neighbour}` }] }),
    'types/port.pp': `type M${name.slice(1)}::Port = Integer[1, 65535]\n`,
    'manifests/init.pp': `class ${name} (Integer $port = 80) {
  file { '/etc/${name}.conf': content => epp('${name}/main.epp', { port => $port, hosts => [] }) }
  file { '/etc/${name}.key': content => epp('${name}/key.epp', { length => 1, lenght => 2 }) }
}\n`,
    'templates/main.epp': `<%- | M${neighbour.slice(1)}::Port $port, Array[String] $hosts | -%>
listen <%= $port %> <%= $${neighbour}::port %> <%= $elsewhere::port %>
hosts <%= $hosts.sort.join(' ') %> <%= $prot %>\n`,
    'templates/key.epp': '<%- | Integer $length | -%>\nlength <%= $length %>\n',
  };
}

export async function measure({ scratch }: Setting): Promise<Findings[]> {
  const grown: Grown[] = [];
  for (const [layout, folderOf] of Object.entries(LAYOUTS)) {
    const costs: Cost[] = [];
    for (const count of [MODULES, 10 * MODULES]) {
      const root = join(scratch, `lint-${grown.length}-${count}`);
      for (let at = 0; at < count; at++) {
        for (const [path, text] of Object.entries(moduleFiles(`m${at}`, `m${(at + 1) % count}`))) {
          const file = join(root, folderOf(`m${at}`), path);
          mkdirSync(dirname(file), { recursive: true });
          writeFileSync(file, text);
        }
      }
      costs.push(await costOfLinting(root, count));
    }
    grown.push([layout, MODULES, costs]);
  }
  return [growthFindings('Lint', grown)];
}

async function costOfLinting(root: string, count: number): Promise<Cost> {
  let best: Cost = { milliseconds: Infinity, bytes: 0 };
  for (let sample = 0; sample < SAMPLES; sample++) {
    const words = [CLI, 'lint', '--render-as', 'json', '--fail-on', 'warning'];
    const { milliseconds, peakBytes, stdout } = await runMetered(words, { cwd: root, status: 1 });
    const { templates, errors, warnings } = JSON.parse(stdout);
    if (templates !== 2 * count || errors + warnings !== 2 * count) {
      throw new Error(`${count} modules gave ${errors} errors and ${warnings} warnings in ${templates} templates`);
    }
    if (milliseconds < best.milliseconds) best = { milliseconds, bytes: peakBytes };
  }
  return best;
}
