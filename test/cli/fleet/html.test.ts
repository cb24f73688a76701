import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { listenOnLoopback } from '../../../lib/service/loopback.ts';
import { fleetService, JOB } from '../../service/jobs/support.ts';
import { folderWith } from '../../support/cli.ts';
import { run } from '../client/support.ts';

const DIFF = 'diff m/t.epp m/s.epp --from old --to new --factsdir facts --values {key=>hunter2}'.split(' ');
const SITE = {
  'facts/a.json': '{}',
  'old/m/templates/t.epp': 'old\n',
  'new/m/templates/t.epp': '</script>\n',
  'new/m/templates/s.epp': '<%= Sensitive($key) %>',
};

test('a diff writes its page, with no secret, beside the usual output and status', async () => {
  const cwd = folderWith(SITE);
  const [plain, withPage] = await Promise.all([run(DIFF, { cwd }), run([...DIFF, '--html', 'r.html'], { cwd })]);
  expect(plain.status).toBe(1);
  expect(withPage).toEqual(plain);
  const page = readFileSync(join(cwd, 'r.html'), 'utf8');
  expect(page).toContain('"+\\u003c/script>"');
  expect(page).toContain('It is Sensitive');
  expect(page).toContain("default-src 'none'");
  expect(page).not.toContain('hunter2');
});

test.each([
  ['none/r.html', /1 changed/, /Can't write none\/r\.html/],
  ['-', /^$/, /--html takes the name of a file/],
])('--html %s is trouble', async (path, stdout, stderr) => {
  const result = await run([...DIFF, '--html', path], { cwd: folderWith(SITE) });
  expect(result).toEqual({ status: 2, stdout: expect.stringMatching(stdout), stderr: expect.stringMatching(stderr) });
});

test.each([
  ['staging', true, 0, /j in staging.*"\+new/s, /partial/],
  ['staging', false, 0, /It has not ended, so this report is partial/, /"\+new/],
  ['broken', true, 1, /It did not complete.*t\.epp:1.*No nodes were compared/s, /"\+new/],
])('the page of a run in %s, worked on: %s', async (preview, worked, status, present, absent) => {
  const { app, work } = fleetService();
  await app.request('/v1/jobs/j', { method: 'PUT', body: JSON.stringify(JOB) });
  const started = await app.request('/v1/jobs/j/runs', { method: 'POST', body: JSON.stringify({ preview }) });
  const { id } = await started.json();
  if (worked) await work();
  const listener = await listenOnLoopback(app, 0);
  const path = join(folderWith({}), 'r.html');
  const result = await run(['runs', 'changes', id, '--html', path, '--endpoint', listener.url]);
  await listener.close();
  expect(result.status).toBe(status);
  const page = readFileSync(path, 'utf8');
  expect(page).toMatch(present);
  expect(page).not.toMatch(absent);
});
