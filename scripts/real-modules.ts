// Evaluates each module's main class here and in Puppet, then compares its templates and all its classes' variables.
// Usage: npm run real-modules -- MODULEPATH [FACTSDIR]

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { effectsOf } from '../lib/catalog/lenient/effects.ts';
import { createEpp } from '../lib/index.ts';
import { parseProgram } from '../lib/syntax/parse.ts';
import { Source } from '../lib/syntax/source.ts';
import { inConformance } from './corpus.ts';
import { askPuppet, type BatchAnswer } from './puppet.ts';

const [modulepath, factsdir = inConformance('facts')] = process.argv.slice(2);
const NODES = ['debian-12.example.com', 'redhat-9.example.com'];
const epp = createEpp({ modulepath: [modulepath], factsdir });
const counts = new Map<string, number>();

function count(what: string, detail?: string): void {
  counts.set(what, (counts.get(what) ?? 0) + 1);
  if (detail) console.log(`${what}: ${detail.slice(0, 330)}`);
}

function compare(kind: string, name: string, ours: BatchAnswer, theirs: BatchAnswer): void {
  const failure = ours.diagnostics.at(-1);
  if (ours.ok !== theirs.ok && ours.ok)
    count(`${kind}: only Puppet fails`, `${name} ${theirs.diagnostics.at(-1)?.message}`);
  else if (ours.ok !== theirs.ok) count(`${kind}: only we fail (${failure?.code})`, `${name} ${failure?.message}`);
  else if (!ours.ok) count(`${kind}: both fail`);
  else if (ours.output === theirs.output) count(`${kind}: same bytes`);
  else count(`${kind}: DIFFERENT`, `${name} ${JSON.stringify([ours.output, theirs.output])}`);
}

function filesIn(folder: string, extension: string): string[] {
  const files = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }) : [];
  return files.filter((file) => file.endsWith(extension));
}

function variablesOf(module: string): string[] {
  const folder = `${modulepath}/${module}/manifests`;
  return filesIn(folder, '.pp')
    .flatMap((path) => parseProgram(new Source(path, readFileSync(`${folder}/${path}`, 'utf8'))).body)
    .filter((node) => node.kind === 'class')
    .flatMap(({ name, parameters, body }) =>
      [...new Set([...parameters.map((each) => each.name), ...effectsOf(body).variables])].map(
        (each) => `${name}::${each}`,
      ),
    );
}

const SEPARATOR = '\u0001';
const show = (name: string): string => `<%= if defined('$${name}') { String($${name}, '%p') } %>`;

for (const module of readdirSync(modulepath)) {
  const templates = filesIn(`${modulepath}/${module}/templates`, '.epp').map((file) => `${module}/${file}`);
  const main = existsSync(`${modulepath}/${module}/manifests/init.pp`) ? module : `${module}::server`;
  const variables = variablesOf(module);
  if (variables.length === 0) continue;
  for (const node of NODES) {
    const shared = { node, classes: [main] };
    const subjects = [{ source: variables.map(show).join(SEPARATOR) }, ...templates.map((template) => ({ template }))];
    const requests = subjects.map((subject) => JSON.stringify({ ...subject, ...shared }));
    const [all, ...answers] = askPuppet(requests, modulepath, factsdir);
    const ours = epp.render({ source: '', ...shared });
    compare('classes', `${main} ${node}`, ours, { ...all, output: '' });
    if (!all.ok || !ours.ok) continue;
    for (const [index, template] of templates.entries()) {
      compare('templates', `${template} ${node}`, epp.render({ template, ...shared }), answers[index]);
    }
    for (const [index, output] of (all.output ?? '').split(SEPARATOR).entries()) {
      const ours = epp.render({ source: show(variables[index]), ...shared });
      if (output || ours.output) compare('variables', `$${variables[index]} ${node}`, ours, { ...all, output });
    }
  }
}
for (const [what, total] of [...counts].sort()) console.log(`${String(total).padStart(6)} ${what}`);
