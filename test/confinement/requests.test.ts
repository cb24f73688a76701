import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CORE_FUNCTIONS, STDLIB_FUNCTIONS } from '../../lib/builtins/index.ts';
import { createEpp } from '../../lib/index.ts';
import { folderWith } from '../support/cli.ts';

const MODULE = 'production/modules/m';

function site(files = {}, options = {}) {
  const folder = folderWith({
    'production/hiera.yaml': 'version: 5\nhierarchy: [{name: a, paths: ["%{facts.role}.yaml", common.yaml]}]',
    'production/data/common.yaml': 'list: [a]\nhash: {a: [1]}\nwho: "%{facts.role}"',
    'production/data/web.yaml': 'list: [web]\nhash: {a: [2]}',
    [`${MODULE}/manifests/init.pp`]: 'class m { $role = $facts[role] }',
    [`${MODULE}/functions/seed.pp`]: 'function m::seed($list = [0]) { $list }',
    'facts/a.json': '{"list": [1], "role": "db"}',
    ...files,
  });
  return createEpp({ environmentpath: [folder], factsdir: join(folder, 'facts'), ...options });
}
const printing = (code, more = {}) => ({ source: `<%= ${code} %>`, ...more });

test('an answer is the same whatever was asked before', () => {
  const grown = (seed) => `[1, 2, 3].reduce(${seed}) |$memo, $x| { $memo << $x }`;
  const codes = [
    '$m::role',
    "[include('m'), $m::role][1]",
    "defined(Class['m'])",
    '$given',
    '$facts',
    '$trusted',
    '[$0, $1]',
    'if $facts[role] =~ /(.+)/ { fail($1) }',
    ...['[]', '[0]', 'm::seed()', "lookup('list')", '$facts[list]'].flatMap((seed) => [grown(seed), seed]),
    ...['{}', "lookup('hash')"].map((seed) => `[$facts[role], b].reduce(${seed}) |$memo, $x| { $memo + {$x => 1} }`),
    "lookup('hash', Hash, 'deep')",
    "lookup('list', Array, 'unique')",
    "lookup('who')",
    'Sensitive(1)',
    'fqdn_rand(1000)',
    'Integer[1, 100000000].each |$x| { $x }',
    'Integer[1, 200].reduce |$memo, $x| { $x }',
  ];
  const options = { limits: { steps: 20_000 } };
  const files = Object.fromEntries(codes.map((code, at) => [`${MODULE}/templates/${at}.epp`, `<%= ${code} %>`]));
  const settings = [
    { node: 'a' },
    { node: 'a', facts: { role: 'web' }, classes: ['m'] },
    { facts: { role: 'x', list: [] }, values: { given: 1, 'm::role': 'given' } },
  ];
  const requests = settings.flatMap((more) => codes.map((_, at) => ({ template: `m/${at}.epp`, ...more })));
  const summary = ({ output, sensitive, diagnostics }) => [
    output,
    sensitive,
    diagnostics.map(({ message }) => message),
  ];
  const alone = requests.map((request) => summary(site(files, options).render(request)));
  expect(alone.filter(([output]) => output !== undefined).length).toBeGreaterThan(requests.length / 2);
  expect(JSON.stringify(alone)).toMatch(/steps/);

  const shared = site(files, options);
  expect(requests.map((request) => summary(shared.render(request)))).toEqual(alone);
  expect(requests.toReversed().map((request) => summary(shared.render(request)))).toEqual(alone.toReversed());
});

describe.each(['__proto__', 'constructor', 'toString'])('%s', (word) => {
  test('is a plain key', () => {
    const epp = site({ 'production/data/db.yaml': `${word}: {${word}: 1}` });
    const data = JSON.parse(`{"${word}": 1}`);
    const codes = [
      '$given',
      '$facts[given]',
      `lookup('${word}')`,
      `{'${word}' => 1}`,
      'parsejson(stdlib::to_json($given))',
      'parseyaml(stdlib::to_yaml($given))',
      'deep_merge({}, $given)',
      `Hash([['${word}', $${word}]])`,
      `{'${word}' => Integer('1'.regsubst(/(?<${word}>1)/, '\\k<${word}>'))}`,
      `{sprintf('%{${word}}', {'${word}' => '${word}'}) => 1}`,
    ];
    const request = { node: 'a', values: { ...data, given: data }, facts: { given: data } };
    for (const code of codes) expect(epp.render(printing(code, request)).output, code).toBe(`{${word} => 1}`);
    expect(epp.render(printing(`[{}['${word}'], $facts['${word}'], fact('${word}')].join`)).output).toBe('');
  });

  test('is answered like every other name', () => {
    const epp = site();
    const twin = `${word.slice(0, -3)}q${word.slice(-2)}`;
    const codes = [
      '$@',
      '$@::a',
      '@()',
      "call('@')",
      "include('@')",
      "Type('@')",
      "Type('@'.capitalize)",
      "epp('@/a.epp')",
      "String(1, '@')",
      "String(1, {'@' => '%d'})",
      "String([1], {Array => {'@' => '%d'}})",
      "Timespan({'@' => 1})",
      "Timestamp('2020-01-01', '%F', '@')",
      "Binary('a', '@')",
      "URI({'@' => 1})",
      "SemVer({'@' => 1})",
      "lookup('list', Array, '@')",
      "lookup('list', {'@' => 1})",
      "lookup('list', Array, {strategy => deep, '@' => 1})",
      "'a' =~ /[[:@:]]/",
      "'a' =~ /\\p{@}/",
      "stdlib::to_json_pretty({}, false, {'@' => 1})",
      "stdlib::to_yaml({}, {'@' => 1})",
      "parseyaml('!@ 1')",
      ...[...CORE_FUNCTIONS, ...STDLIB_FUNCTIONS].flatMap(({ name }) =>
        ["'@'", "'@', '@'", "'a', '@', 'a'"].map((args) => `${name}(${args})`),
      ),
    ];
    const requests = [
      ...codes.map((code) => printing(code)),
      ...['node', 'environment', 'format', 'template'].map((field) => ({ source: '', [field]: '@' })),
      { source: '', classes: ['@'] },
      { source: '', '@': 1 },
    ];
    const verdicts = (name) =>
      requests.map((request) => {
        const named = JSON.parse(JSON.stringify(request).replaceAll('@', name));
        const answers = [epp.render(named), epp.lint(named)];
        return [request, answers.map(({ diagnostics }) => diagnostics.map(({ code }) => code))];
      });
    expect(verdicts(word)).toEqual(verdicts(twin));
  });

  test('names a node and an environment', () => {
    const epp = site({ [`facts/${word}.json`]: '{"a": 1}', [`${word}/modules/m/templates/a.epp`]: '<%= $a %>' });
    expect(epp.render({ template: 'm/a.epp', node: word, environment: word }).output).toBe('1');
  });
});
