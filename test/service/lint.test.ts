import { expect, test } from 'vitest';
import { createEpp } from '../../lib/index.ts';
import { createApp } from '../../lib/service/app.ts';
import { verdictOn } from '../../lib/service/uploads/verdict.ts';
import { LocalCodeStore } from '../../lib/stores/local/local-code-store.ts';
import { epp, folderWith } from '../support/cli.ts';

const WARNED = '<%- | $unused | -%>text';
const BAD_DEFAULT = "<%- | Integer $n = 'one' | -%><%= $n %>";

test('batch, the API and the library give the same answers', async () => {
  const folder = folderWith({ 'web/templates/a.epp': WARNED });
  const requests = [{ template: 'web/a.epp' }, { source: BAD_DEFAULT }, { source: 'text' }, { template: 'web/b.epp' }];
  const library = createEpp({ modulepath: [folder] });
  const answers = requests.map((request) => library.lint(request));
  expect(answers.map(({ ok, diagnostics }) => [ok, diagnostics.map(({ severity }) => severity)])).toEqual([
    [true, ['warning']],
    [false, ['error']],
    [true, []],
    [false, ['error']],
  ]);
  expect(library.validate(requests[1])).toEqual({ ok: true, sensitive: false, diagnostics: [] });

  const input = requests.map((request) => JSON.stringify({ action: 'lint', ...request })).join('\n');
  const lines = epp(['batch', '--modulepath', folder], { input }).stdout.trim().split('\n');
  expect(lines.map((line) => JSON.parse(line))).toEqual(answers.map((answer) => ({ id: null, ...answer })));

  const app = createApp({ code: new LocalCodeStore({ modulepath: [folder] }) });
  for (const [index, request] of requests.entries()) {
    const response = await app.request('/v1/lint', { method: 'POST', body: JSON.stringify(request) });
    expect([response.status, await response.json()]).toEqual([answers[index].ok ? 200 : 422, answers[index]]);
  }
});

test.each([
  ['a warning', WARNED, 'passed', ['warning']],
  ["lint's error, as a warning", BAD_DEFAULT, 'passed', ['warning']],
  ['no notice', '<% if $a { %>\nx\n<% } %>\n', 'passed', []],
  ['nothing that depends on other files', "<%= epp('web/b.epp') %><%= web::f($web::x =~ Web::T) %>", 'passed', []],
  ["only validation's error, if there is one", `${WARNED}<% $1 = 2 %>`, 'failed', ['error']],
])('a verdict has %s', (_, source, status, severities) => {
  const verdict = verdictOn('modules/web/templates/a.epp', Buffer.from(source));
  expect([verdict.status, verdict.diagnostics.map(({ severity }) => severity)]).toEqual([status, severities]);
});

test("the environment's project file switches rules off, and ignores templates", () => {
  const legacy = '<%= $facts[fqdn] %>';
  const folder = folderWith({
    'production/.epp-lint.yaml': "disable: [legacy-fact]\nignore: ['/modules/vendor/']",
    'production/modules/web/templates/a.epp': WARNED,
    'production/modules/vendor/templates/a.epp': WARNED,
    'production/modules/vendor/templates/invalid.epp': '<% $1 = 2 %>',
    'plain/environment.conf': '',
    'misspelt/.epp-lint.yaml': 'disable: [legacy-facts]',
  });
  const library = createEpp({ environmentpath: [folder] });
  const codes = (request) => library.lint(request).diagnostics.map(({ code }) => code);
  expect(codes({ source: legacy })).toEqual([]);
  expect(codes({ source: legacy, environment: 'plain' })).toEqual(['legacy-fact']);
  expect(codes({ source: legacy, environment: 'misspelt' })).toEqual(['bad-lint-config']);
  expect(codes({ template: 'web/a.epp' })).toHaveLength(1);
  expect(codes({ template: 'vendor/a.epp' })).toEqual([]);
  expect(library.lint({ template: 'vendor/invalid.epp' }).ok).toBe(false);
});
