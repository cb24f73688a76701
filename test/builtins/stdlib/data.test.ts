import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { createEpp } from '../../../lib/index.ts';

const modules = mkdtempSync(join(tmpdir(), 'eppic-data-'));
mkdirSync(join(modules, 'app/files'), { recursive: true });
writeFileSync(join(modules, 'app/metadata.json'), '{"version": "1.2.0", "weight": 2.0}');
writeFileSync(join(modules, 'app/files/good.yaml'), 'mode: 0644\n');
writeFileSync(join(modules, 'app/files/bad.yaml'), 'mode: [\n');
afterAll(() => rmSync(modules, { recursive: true }));

const epp = createEpp({ modulepath: [modules] });
const answerTo = (expression) => epp.render({ source: `<% $app = get_module_path('app') %><%= ${expression} %>` });

test.each([
  ["load_module_metadata('app')", '{version => 1.2.0, weight => 2.0}'],
  ['loadjson("$app/metadata.json")[weight]', '2.0'],
  ['loadyaml("$app/files/good.yaml")', '{mode => 420}'],
  ['loadyaml("$app/files/bad.yaml", fallback)', 'fallback'],
  // Each call gives a hash of its own, so there is no anchor.
  ['[1, 2].map |$n| { loadyaml("$app/files/good.yaml") }.stdlib::to_yaml', '---\n- mode: 420\n- mode: 420\n'],
  ['loadyaml("$app/files", fallback)', 'fallback'],
  ["loadyaml('app/good.yaml', fallback)", 'fallback'],
  ['stdlib::rewrap_sensitive_data({ a => [1] })', '{a => [1]}'],
  ['stdlib::rewrap_sensitive_data({ a => [Sensitive(1)] }).unwrap', '{a => [1]}'],
])('%s', (expression, output) => {
  expect(answerTo(expression).output).toBe(output);
});

test.each([
  ['loadyaml("$app/files/bad.yaml")', 'invalid-yaml'],
  ["loadjson('http://127.0.0.1:1/data.json', {})", 'unsupported'],
  ["parsehocon('a = 1', {})", 'unsupported'],
  ['stdlib::to_toml({ a => [Timestamp(0)] })', 'unsupported'],
  ['stdlib::to_ruby(String)', 'unsupported'],
])('%s fails with %s', (expression, code) => {
  expect(answerTo(expression).diagnostics).toMatchObject([{ code }]);
});

test('a missing file gives undef, with a warning', () => {
  const answer = answerTo('loadjson("$app/none.json")');
  expect(answer).toMatchObject({ output: '', diagnostics: [{ severity: 'warning' }] });
});

test('a fault in parsed text does not quote the text', () => {
  const answer = epp.render({ source: '<%= parsejson($text) %>', values: { text: '{"password": hunter2}' } });
  expect(answer.diagnostics).toMatchObject([{ code: 'invalid-json' }]);
  expect(JSON.stringify(answer)).not.toContain('hunter2');
});
