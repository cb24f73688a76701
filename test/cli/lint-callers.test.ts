import { afterEach, describe, expect, test, vi } from 'vitest';
import { parseArguments } from '../../lib/cli/flags/arguments.ts';
import { command } from '../../lib/cli/lint.ts';
import { RULES } from '../../lib/lint/rules.ts';
import { folderWith, ROOT } from '../support/cli.ts';

const streams = vi.hoisted(() => ({ stdout: '' }));
vi.mock('../../lib/cli/output/streams.ts', () => ({ print: (text) => (streams.stdout += text), printError() {} }));
afterEach(() => process.chdir(ROOT));

function lint(files, ...words) {
  streams.stdout = '';
  process.chdir(folderWith(files));
  const status = command.run(parseArguments(['--render-as', 'json', ...words], command.flags));
  return { status, ...JSON.parse(streams.stdout) };
}

const found = (files, ...words) => lint(files, ...words).diagnostics.map(({ file, code }) => `${file} ${code}`);

const INIT = 'modules/demo/manifests/init.pp';
const PORT = 'modules/demo/templates/port.epp';
const TEMPLATES = {
  [PORT]: "<%- | Integer $port, Enum['a', 'b'] $mode = 'a' | -%><%= $port %><%= $mode %>",
  'modules/demo/templates/free.epp': '<%= $user %>',
  'modules/demo/templates/old.erb': '<%= @user %>',
  'modules/demo/templates/plain.epp': 'text',
};

test.each(RULES.filter((rule) => rule.examplesAreManifests))(
  'the examples of $code',
  ({ code, wrong, right, given }) => {
    const codes = (text) => lint({ ...given, 'demo/manifests/init.pp': text }).diagnostics.map((each) => each.code);
    expect(codes(wrong)).toEqual([code]);
    expect(codes(right)).toEqual([]);
  },
);

test.each([
  ["epp('demo/prot.epp')", 'unknown-template'],
  ['"${module_name}/prot".epp', 'unknown-template'],
  ["template('demo/old.erb', 'demo/old')", 'unknown-template'],
  ['epp($fallback)', 'unknown-template'],
  ['if $fallback =~ /epp$/ { epp($fallback) }', ''],
  ["$t = 'demo/old.erb' if $t =~ /epp$/ { epp($t) } else { template($t) }", ''],
  ["epp('absent/a.epp') epp(\"demo/${user}.epp\") epp('/etc/a.epp')", ''],
  ["epp('demo/old.erb')", 'wrong-template-language'],
  ["template('demo/port.epp')", 'wrong-template-language'],
  ["inline_epp('<%= @user %>')", 'wrong-template-language'],
  ["template('demo/plain.epp')", ''],
  ["epp('demo/port')", 'missing-argument'],
  ["$h = {'mode' => 'a'} epp('demo/port', $h + {'mode' => 'b'})", 'missing-argument'],
  ['$t = @(END)\n<%- | Optional[String] $user | -%>\nEND\ninline_epp($t)', 'missing-argument'],
  ["epp('demo/port', $more + {'mode' => 'a'})", ''],
  ["epp('demo/port', $more + {'prot' => 1})", 'unknown-argument'],
  ["epp('demo/port', {'port' => 1, 'other' => undef, 'mode' => undef})", ''],
  ["epp('demo/port', {'port' => $user})", 'mistyped-argument'],
  ["epp('demo/port', {'port' => Sensitive(1)})", 'mistyped-argument'],
  ["$m = 'c' epp('demo/port', {'port' => 1, 'mode' => $m})", 'mistyped-argument'],
  ["epp('demo/port', {'port' => $user} + $more)", ''],
  ["epp('demo/port', {'port' => Deferred('f', [])})", ''],
  ["$more.each |Enum['c', 'd'] $m| { epp('demo/port', {'port' => 1, 'mode' => $m}) }", 'mistyped-argument'],
  ["$more.each |Enum['b', 'c'] $m| { epp('demo/port', {'port' => 1, 'mode' => $m}) }", ''],
  ["$more.each |Variant[String, Deferred] $p| { epp('demo/port', {'port' => $p}) }", ''],
  ["$t = @(END)\n# epp-lint disable-file\nEND\nepp('demo/port')", 'missing-argument'],
  ["inline_epp('<%= $user %>', {'other' => 1})", ''],
  ["epp('demo/free')", 'caller-variable'],
  ["epp('demo/free', {'user' => $user}) epp('demo/free', $more) inline_epp('<%= $user %>')", ''],
  ["epp('demo/port') # epp-lint disable-line missing-argument", ''],
  ["notice('# epp-lint disable-file ') epp('demo/port')", 'missing-argument'],
  ["epp('demo/port'", ''],
])('in a class, %s', (body, code) => {
  const manifest = `class demo (String $user, Hash $more, $fallback = 'demo/gone.epp') {\n${body}\n}`;
  expect(found({ ...TEMPLATES, [INIT]: manifest }, INIT)).toEqual(code ? [`${INIT} ${code}`] : []);
});

test('a template sees the variables of the top scope and the node', () => {
  const site = { ...TEMPLATES, 'manifests/site.pp': "node default { $user = 'a' epp('demo/free') epp('demo/port') }" };
  const files = { ...site, [INIT]: "class demo ($user) { epp('demo/free') }" };
  expect(found(files, '--disable', 'unused-template')).toEqual(['manifests/site.pp missing-argument']);
});

describe('the other side', () => {
  const WEB = 'modules/web/manifests/init.pp';
  const files = {
    ...TEMPLATES,
    [INIT]: "class demo { epp('demo/port.epp', {port => 1}) epp('demo/old.erb') epp('demo/gone.epp') }",
    [WEB]: "class web { epp('demo/port.epp') }",
  };

  test("is a template's callers, with only their calls of it", () => {
    expect(found(files, PORT)).toEqual([`${WEB} missing-argument`]);
    expect(found(files, 'modules/demo/templates/old.erb')).toEqual([`${INIT} wrong-template-language`]);
    expect(found(files, PORT, WEB)).toEqual([`${WEB} missing-argument`]);
    expect(found({ ...files, '.epp-lint.yaml': 'ignore: [web/]' }, PORT)).toEqual([]);
  });

  test('is the calls of missing templates, for one that may have been renamed', () => {
    expect(found(files, 'modules/demo/templates/plain.epp')).toEqual([`${INIT} unknown-template`]);
  });

  test('is nothing for a manifest without calls', () => {
    expect(lint({ [INIT]: 'class demo {}' }, INIT)).toMatchObject({ status: 0, templates: 0, manifests: 1 });
  });
});

test.each([
  [{}, true],
  [{ 'modules/demo/templates/a/b.epp': '# demo/a/b.epp\n' }, true],
  [{ 'modules/demo/templates/a/b.epp': '<%# epp-lint disable-file unused-template -%>\nb\n' }, false],
  [{ 'data/common.yaml': 'key: demo/a/b' }, false],
  [{ 'modules/web/lib/a.rb': '"demo/a/#{name}.epp"' }, false],
  [{ [INIT]: 'class demo { epp("${module_name}/a/${x}.epp") }' }, false],
  [{ [INIT]: 'class demo { epp("${module_name}/c/${x}.epp") }' }, true],
])('beside %j, a template is unused: %s', (more, isUnused) => {
  const path = 'modules/demo/templates/a/b.epp';
  const files = { [INIT]: 'class demo {}', [path]: 'b\n', ...more };
  expect(found(files, 'modules/demo')).toEqual(isUnused ? [`${path} unused-template`] : []);
  expect(found(files, path)).toEqual([]);
});

test('a baseline keeps an unused template that is linted alone', () => {
  lint({ [INIT]: 'class demo {}', 'modules/demo/templates/a.epp': 'a\n' }, '--write-baseline');
  streams.stdout = '';
  command.run(parseArguments(['modules/demo/templates/a.epp'], command.flags));
  expect(streams.stdout).toContain('0 gone');
});
