// What two compiles must agree on, as plain data: ours from an engine, and Puppet's from the corpus's adapter.

import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { parametersJson } from '../../lib/catalog/json/parameters.ts';
import type { Engine } from '../../lib/engine/engine.ts';
import { readJson } from '../../lib/formats/json/read.ts';
import { writeJson } from '../../lib/formats/json/write.ts';
import type { Diagnostic } from '../../lib/syntax/diagnostic.ts';
import type { Hash } from '../../lib/values/hash.ts';
import type { List } from '../../lib/values/value.ts';
import { inConformance } from '../corpus.ts';
import { FIXTURE_FACTS } from '../puppet.ts';

export const NODE = 'web01.example.com';

export interface CompileCase {
  readonly manifest: string;
  readonly classes?: unknown;
  readonly parameters?: unknown;
}

export interface PlainResource {
  readonly type: string;
  readonly title: string;
  readonly exported: boolean;
  readonly parameters: Record<string, unknown>;
  readonly sensitive_parameters: readonly string[];
  readonly tags: readonly string[];
}

export interface PlainAnswer {
  readonly diagnostics: readonly Diagnostic[];
  readonly resources?: readonly PlainResource[];
  readonly edges?: readonly (readonly string[])[];
  readonly classes?: readonly string[];
  readonly tags?: readonly string[];
}

/** The wording of an error is no part of it. */
export type Outline = 'fails' | Record<'resources' | 'edges' | 'classes' | 'tags' | 'notices', readonly string[]>;

export interface Compiled {
  readonly outline: Outline;
  readonly error: Diagnostic | undefined;
}

function compiled({ resources, edges = [], classes = [], tags = [], diagnostics }: PlainAnswer): Compiled {
  const error = diagnostics.findLast(({ severity }) => severity === 'error');
  if (!resources) return { outline: 'fails', error };
  const outline = {
    resources: resources.map(describe),
    edges: edges.map((ends) => ends.join(' > ')),
    classes,
    tags: tags.toSorted(),
    notices: diagnostics.flatMap(({ severity, message }) => (severity === 'notice' ? message : [])),
  };
  return { outline, error };
}

function describe({ type, title, exported, parameters, sensitive_parameters: secret, tags }: PlainResource): string {
  const given = Object.entries(parameters).filter(([, value]) => value !== title);
  const sorted = Object.fromEntries(given.sort(([a], [b]) => (a < b ? -1 : 1)));
  const secrets = secret.length > 0 ? ` sensitive ${secret.toSorted()}` : '';
  return `${exported ? '@@' : ''}${type}[${title}] ${JSON.stringify(sorted)} tags ${tags.toSorted()}${secrets}`;
}

export function compileHere(engine: Engine, facts: Hash, { manifest, ...classification }: CompileCase): Compiled {
  const given = readJson(JSON.stringify(classification), 'case') as Hash;
  const { catalog, diagnostics } = engine.compile({
    node: NODE,
    facts,
    manifest,
    classes: given.get('classes') as List | Hash | undefined,
    parameters: given.get('parameters') as Hash | undefined,
  });
  return compiled({
    ...catalog,
    diagnostics,
    edges: catalog?.edges.map((ends) => ends.map(({ reference }) => reference)),
    resources: catalog?.resources.map((resource) => ({
      type: resource.type,
      title: resource.title,
      exported: resource.exported,
      tags: resource.tags,
      parameters: JSON.parse(writeJson(parametersJson(resource))),
      sensitive_parameters: resource.sensitiveParameters,
    })),
  });
}

export function compileInPuppet(environmentpath: string, cases: readonly CompileCase[]): Compiled[] {
  const flags = ['--environmentpath', environmentpath, '--factsdir', FIXTURE_FACTS];
  const output = execFileSync(inConformance('catalogs/reference.rb'), flags, {
    input: cases.map((each) => `${JSON.stringify({ ...each, node: NODE })}\n`).join(''),
    env: { ...process.env, LANG: 'C.UTF-8', RUBYOPT: `-r${join(import.meta.dirname, 'whole-catalog.rb')}` },
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  return output
    .split('\n')
    .filter(Boolean)
    .map((line) => compiled(JSON.parse(line)));
}
