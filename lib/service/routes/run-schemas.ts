import * as z from 'zod/mini';
import { optional } from '../requests.ts';
import type { Run, RunChanges } from '../runs/run.ts';
import { nextPage } from './paging.ts';
import { diagnosticSchema } from './schemas.ts';

const names = z.array(z.string());
const diagnostics = z.array(diagnosticSchema);
const counts = {
  nodes: z.int().check(z.describe('The sum of unchanged, changed and failed')),
  unchanged: z.int(),
  changed: z.int(),
  failed: z.int(),
  warned: z.int().check(z.describe('Nodes that were not evaluated in full, whatever their outcome')),
};

export const runSchema = z
  .object({
    id: z.string(),
    job: z.string(),
    environment: z.string(),
    release: optional(z.string(), 'The release that it uses. Known once the run is planned'),
    preview: z.boolean().check(z.describe('It changes no output')),
    only: optional(z.readonly(names), 'The nodes that it was started for, when not the whole fleet'),
    trigger: z.enum(['request', 'schedule']),
    status: z
      .enum(['queued', 'running', 'completed', 'failed', 'superseded'])
      .check(z.describe('A completed run went through every node, though some may have failed')),
    startedAt: z.iso.datetime(),
    endedAt: z.optional(z.iso.datetime()),
    chunks: optional(z.object({ done: z.int(), total: z.int() }), 'Known once the run is planned'),
    ...counts,
    stale: z.int().check(z.describe('Nodes with outputs that the job no longer makes')),
    missing: z.int().check(z.describe('Nodes whose chunks never finished')),
    diagnostics: diagnostics.check(z.describe('Why the run itself failed')),
  })
  .check(z.meta({ id: 'Run' })) satisfies z.ZodMiniType<Run>;

export const changesSchema = z
  .object({
    ...counts,
    groups: z.array(
      z.object({
        nodes: names,
        diff: z.string(),
        omittedLines: optional(z.int(), 'Lines cut from the end of the diff'),
      }),
    ),
    failures: z.array(
      z.object({
        nodes: names,
        diagnostics,
        variants: optional(
          z.array(z.object({ nodes: names, diagnostics })),
          "Nodes whose diagnostics differ from the first's by more than their names",
        ),
      }),
    ),
    warnings: z.array(z.object({ nodes: names, diagnostics })),
    stale: z.array(z.object({ node: z.string(), files: names, removed: z.boolean() })),
    missing: names,
    unchangedNodes: optional(names, 'Absent from the runs of release 0.1.0'),
    coverage: optional(
      z.looseObject({}),
      'For a job of whole nodes, whose groups are those of epp diff: what was left out',
    ),
    omitted: optional(z.object({ groups: z.int(), lines: z.int() }), 'What was cut from the diffs of a large report'),
    next: nextPage,
  })
  .check(z.meta({ id: 'Changes' })) satisfies z.ZodMiniType<RunChanges>;
