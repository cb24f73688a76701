import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { generateTemplate, settingsOf } from './generated-modules.ts';
import { FACTS_JSON, NODE, plainZone, ZONE_ROWS, zoneOf, zoneTemplate } from './zone.ts';

/** A request of the batch protocol, and what must come of it. */
export interface Case {
  readonly id: string;
  readonly expect: { readonly output?: string; readonly sha256?: string; readonly error?: unknown };
}

export interface Workloads {
  readonly name: string;
  /** The paths of one render's files, and its output where that is known beforehand. */
  readonly render: { template: string; values: string; facts: string; output?: string };
  readonly modulepath: string;
  readonly factsdir: string;
  readonly cases: readonly Case[];
}

const TEMPLATES = 350;
const CASES = 1300;

export function writeOwnWorkloads(folder: string): Workloads {
  const write = (name: string, text: string): string => {
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
    return path;
  };
  const cases = Array.from({ length: CASES }, (_, index) => {
    const seed = index % TEMPLATES;
    const settings = settingsOf(index);
    const { source, output } = generateTemplate(seed, 2 + (seed % 24), settings);
    const [module, file] = [`module${seed % 25}`, `part${seed}.epp`];
    if (index === seed) write(`modules/${module}/templates/${file}`, source);
    const values = JSON.stringify(settings).replaceAll('":', '" => ');
    return {
      id: `case-${index}`,
      action: 'render',
      template: `${module}/${file}`,
      node: NODE,
      values,
      expect: { output },
    };
  });
  const zone = zoneOf(ZONE_ROWS);
  const records = zone.records.map((record) => `  - ${JSON.stringify(record).replace(/":|,/g, '$& ')}\n`);
  const render = {
    template: write('modules/dns/templates/zone.epp', zoneTemplate('epp')),
    values: write('zone.yaml', `origin: ${zone.origin}\nrecords:\n${records.join('')}`),
    facts: write(`facts/${NODE}.json`, FACTS_JSON),
    output: plainZone(zone),
  };
  return { name: 'own', render, modulepath: join(folder, 'modules'), factsdir: join(folder, 'facts'), cases };
}

/** `folder` holds `bench/` and the `conformance/` corpus. */
export function readOutsideWorkloads(folder: string): Workloads {
  const factsdir = join(folder, 'conformance/facts');
  const lines = readFileSync(join(folder, 'conformance/cases/modules.jsonl'), 'utf8').split('\n').filter(Boolean);
  return {
    name: 'outside',
    render: {
      template: join(folder, 'bench/backends.epp'),
      values: join(folder, 'bench/backends.yaml'),
      facts: join(factsdir, 'debian-12.example.com.json'),
    },
    modulepath: join(folder, 'conformance/modules'),
    factsdir,
    cases: lines.map((line) => JSON.parse(line)),
  };
}
