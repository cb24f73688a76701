import { describe, expect, test } from 'vitest';
import { verdictOn } from '../../lib/service/uploads/verdict.ts';
import { run, scripted } from '../cli/client/support.ts';
import { folderWith } from '../support/cli.ts';
import { asPowerShell } from './forms.ts';

const SOURCE = 'é<%= 1 %>\n';
const UNFIT = {
  'marked.epp': Buffer.from(`\ufeff${SOURCE}`),
  'utf16.epp': asPowerShell(SOURCE),
  'latin1.epp': Buffer.from(SOURCE, 'latin1'),
};
const REFUSAL = { code: 'encoding', hint: expect.stringContaining('Save it as UTF-8') };
const answersOf = (stdout) =>
  stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

describe('templates that Puppet refuses for their encoding', () => {
  test.each([
    [['render', 'utf16.epp'], 1, 'The file is in UTF-16'],
    [['validate', '.', '--continue_on_error'], 3, 'byte-order mark'],
    [['lint'], 3, 'not valid UTF-8'],
  ])('fail in %j', async (args, count, cause) => {
    const { status, stderr } = await run(args, { cwd: folderWith(UNFIT) });
    expect([status, stderr.match(/Save it as UTF-8/g).length]).toEqual([1, count]);
    expect(stderr).toContain(cause);
  });

  test.each(Object.entries(UNFIT))('fail as an upload: %s', (name, bytes) => {
    expect(verdictOn(`modules/m/templates/${name}`, bytes)).toMatchObject({ status: 'failed', diagnostics: [REFUSAL] });
  });

  test("fail in a batch from PowerShell, where a template's CRLF is kept", async () => {
    const files = Object.entries({ ...UNFIT, 'crlf.epp': 'é<%= 1 %>\r\n<% -%>\r\nb\r\n' });
    const cwd = folderWith(Object.fromEntries(files.map(([name, bytes]) => [`m/templates/${name}`, bytes])));
    const input = asPowerShell(files.map(([name]) => `{"template":"m/${name}"}\n`).join(''));
    const { stdout } = await run(['batch', '--modulepath', cwd], { input });
    const refused = { ok: false, diagnostics: [REFUSAL] };
    expect(answersOf(stdout)).toMatchObject([refused, refused, refused, { output: 'é1\r\nb\r\n' }]);
  });
});

test('batch refuses a request in a legacy code page by its id, and goes on', async () => {
  const input = Buffer.from('{"id":1,"source":"é"}\n{"id":2,"source":"e"}\n', 'latin1');
  expect(answersOf((await run(['batch'], { input })).stdout)).toMatchObject([
    { id: 1, ok: false, diagnostics: [{ code: 'invalid-encoding' }] },
    { id: 2, output: 'e' },
  ]);
});

test('render, diff and a remote render read the same values, with the same warning', async () => {
  const cwd = folderWith({
    values: asPowerShell('day: 1\nday: 2025-01-31\n'),
    'facts/web': asPowerShell('role: web\n'),
    'old/m/templates/t.epp': '',
    'new/m/templates/t.epp': '<%= $day %>',
  });
  const { url, requests } = await scripted([200, { ok: true, output: '', diagnostics: [] }]);
  const [local, diff, remote] = await Promise.all(
    [
      ['render', '--modulepath', 'new'],
      ['diff', '--from', 'old', '--to', 'new', '--factsdir', 'facts'],
      ['render', '--endpoint', url, '--node', 'web', '--facts', 'facts/web'],
    ].map((args) => run([...args, 'm/t.epp', '--values_file', 'values'], { cwd })),
  );
  expect(local).toMatchObject({ stdout: '2025-01-31\n', stderr: expect.stringContaining('warning[ambiguous-yaml]') });
  expect(diff).toMatchObject({ stdout: expect.stringContaining('+2025-01-31'), stderr: local.stderr });
  expect(remote.stderr).toBe(local.stderr);
  expect(JSON.parse(requests[0].body)).toMatchObject({ values: { day: '2025-01-31' }, facts: { role: 'web' } });
});

test('jobs apply takes a job from each document', async () => {
  const { url, requests } = await scripted([200, { change: 'created' }]);
  const input = asPowerShell(
    ['a', 'b'].map((name) => `---\nname: ${name}\nfiles:\n  motd: {template: m/t.epp}\n`).join(''),
  );
  expect(await run(['jobs', 'apply', '-', '--endpoint', url], { input })).toMatchObject({ status: 0, stderr: '' });
  expect(requests.map((request) => request.url)).toEqual(['/v1/jobs/a', '/v1/jobs/b']);
});

test('facts push sends the files of a folder that --factsdir would read', async () => {
  const { url, requests } = await scripted([200, { stored: true }]);
  const cwd = folderWith({ 'web.example.com': 'a: 1', 'db.JSON': '{"a":2}', 'db.yaml': 'a: 3', README: 'Note: x' });
  await run(['facts', 'push', '.', '--endpoint', url], { cwd });
  expect(requests.map(({ body }) => `${body}`).sort()).toEqual([
    '{"name":"db","values":{"a":2}}',
    '{"name":"web.example.com","values":{"a":1}}',
  ]);
});
