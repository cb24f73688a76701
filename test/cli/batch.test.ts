import { expect, test } from 'vitest';
import { epp, FIXTURES } from '../support/cli.ts';

test('answers every line under its id, and goes on after a bad one', () => {
  const input = [
    '{"id": 9007199254740993, "action": "render", "source": "<%= $x %>", "values": {"x": 2.0}}',
    'not json',
    '{"id": "c", "action": "render", "source": "x", "node": "nobody"}',
    '{"id": "d", "action": "render", "source": "<%= Sensitive(1) %>"}',
  ].join('\n');
  const { status, stdout } = epp(['batch', ...FIXTURES], { input });
  const lines = stdout.trimEnd().split('\n');
  expect(status).toBe(0);
  expect(lines[0]).toBe('{"id":9007199254740993,"ok":true,"output":"2.0","sensitive":false,"diagnostics":[]}');
  expect(lines.slice(1).map((line) => JSON.parse(line))).toMatchObject([
    { id: null, ok: false, diagnostics: [{ code: 'invalid-json' }] },
    { id: 'c', ok: false, diagnostics: [{ code: 'unknown-node' }] },
    { id: 'd', ok: true, output: '1', sensitive: true },
  ]);
});

test('refuses a file name, which it would not read', () => {
  expect(epp(['batch', 'requests.jsonl'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('epp batch < requests.jsonl'),
  });
});

test('keeps the order of large catalogs and short answers, and escapes what would steer a terminal', () => {
  const content = `${'a'.repeat(100_000)}\u202e`;
  const compile = {
    action: 'compile',
    trusted: { certname: 'web' },
    manifest: `file { '/a': content => '${content}' }`,
  };
  const render = { source: 'x' };
  const requests = [compile, compile, render, render, compile, { ...compile, manifest: 'fail()' }, compile];
  const input = requests.map((request, id) => `${JSON.stringify({ id, ...request })}\n`).join('');
  const { stdout } = epp(['batch', ...FIXTURES], { input });
  const answers = stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(answers.map(({ id, ok }) => [id, ok])).toEqual(requests.map((_, id) => [id, id !== 5]));
  expect(answers[6].files[0].content).toBe(content);
  expect(stdout).not.toContain('\u202e');
});
