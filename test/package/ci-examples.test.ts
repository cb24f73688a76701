import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { load } from 'js-yaml';
import { expect, test } from 'vitest';
import { CLI, epp, folderWith, ROOT } from '../support/cli.ts';

const readConfig = (path) => load(readFileSync(join(ROOT, path), 'utf8'));
const workflow = readConfig('examples/github/fleet-diff.yml');
const steps = Object.values(workflow.jobs).flatMap((job) => job.steps);

/** Runs the workflow's comparison of production with staging, as GitHub runs a step of bash. */
function compare(env = {}) {
  const command = 'tools/node_modules/.bin/epp';
  const cwd = folderWith({ [command]: `#!/bin/sh\nexec '${process.execPath}' '${CLI}' "$@"` });
  chmodSync(join(cwd, command), 0o755);
  const copies = { old: 'environments/production', new: 'environments/staging', 'new/facts': 'facts' };
  for (const [to, from] of Object.entries(copies)) {
    cpSync(join(ROOT, 'examples', from), join(cwd, to), { recursive: true, dereference: true });
  }
  const summary = join(cwd, 'summary');
  const { status } = spawnSync('bash', ['-eo', 'pipefail', '-c', steps.find(({ name }) => name === 'Compare').run], {
    cwd,
    env: { ...process.env, ...workflow.env, GITHUB_STEP_SUMMARY: summary, ...env },
  });
  return { status, summary: existsSync(summary) ? readFileSync(summary, 'utf8') : undefined };
}

test('the workflow reports a change, and passes', () => {
  expect(compare()).toEqual({ status: 0, summary: expect.stringContaining('+hwtimestamp *') });
});

test('the workflow fails when there is no report', () => {
  expect(compare({ TEMPLATES: 'no/such.epp' })).toEqual({ status: 2, summary: undefined });
});

test("no expression is pasted into one of the workflow's scripts", () => {
  expect(steps.filter(({ run }) => run?.includes('${{'))).toEqual([]);
});

test.each(readConfig('.pre-commit-hooks.yaml'))('the hook $id names every broken file', ({ entry }) => {
  const cwd = folderWith({ 'a.epp': '<%= 1 + %>', 'b.epp': '<% if %>' });
  const { status, stderr } = epp([...entry.split(' ').slice(1), 'a.epp', 'b.epp'], { cwd });
  expect(status).toBe(1);
  expect(stderr).toMatch(/a\.epp.*b\.epp/s);
});
