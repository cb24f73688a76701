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
