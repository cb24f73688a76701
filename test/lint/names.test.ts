import { expect, test } from 'vitest';
import { lintWith } from '../../lib/engine/lint.ts';
import { NAME_RULES } from '../../lib/lint/rules/names/index.ts';
import { engineWith, lint } from './support.ts';

const metadata = (...names) => JSON.stringify({ dependencies: names.map((name) => ({ name })) });
const SITE = {
  'demo/metadata.json': metadata('acme/other', 'puppetlabs-stdlib'),
  'demo/manifests/init.pp': `class demo (Hash $users = {}) inherits demo::params {
    if true { [$a, $b] = [1, 2] }
    [1].each |$i| { $inner = 1 }
  }`,
  'demo/manifests/params.pp': 'class demo::params { $port = 80 }',
  'demo/manifests/child.pp': 'class demo::child inherits absent {}',
  'demo/manifests/site.pp': 'define demo::site ($root) {}',
  'demo/manifests/broken.pp': 'class demo::broken {',
  'demo/types/port.pp': 'type Demo::Port = Integer[1, 65535]',
  'demo/types/loose.pp': 'type Demo::Loose = Struct[{a => Absent::Thing}]',
  'demo/functions/double.pp': 'function demo::double(Integer $n) >> Hash { {n => $n * 2} }',
  'demo/lib/puppet/functions/demo/native.rb': '',
  'demo/templates/part.epp': '<%- | Demo::Port $port, Optional[String] $note, String $host = "*" | -%>',
  'demo/templates/open.epp': '<%= $anything %>',
  'other/lib/puppet/parser/functions/old_style.rb': '',
  'other/lib/puppet/type/widget.rb': '',
  'extract/types/address.pp': 'type Extract::Address = String',
};

function found(source, given = SITE) {
  return lint(source, given)
    .filter(({ code }) => code === 'internal' || code === 'syntax' || NAME_RULES.some((rule) => rule.code === code))
    .map(({ severity, code }) => `${severity} ${code}`);
}
const template = (parameters, code) => `${parameters === null ? '' : `<%- | ${parameters} | -%>`}<%= { ${code} } %>`;

test.each([
  [null, 'frobnicate(1)', 'error unknown-function'],
  [null, 'demo::triple(1)', 'error unknown-function'],
  [null, 'is_array(1)', 'warning unknown-function'],
  [null, 'stdlib::to_jsno(1)', 'warning unknown-function'],
  [null, 'dmeo::double(1)', 'warning unknown-function'],
  [null, "'a'.host", 'error unknown-function'],
  ['Demo::Prot $p', '$p', 'error unknown-type'],
  ['Array[Strng] $p', '$p', 'error unknown-type'],
  ['Extract::Adress $p', '$p', 'warning unknown-type'],
  [null, "epp('demo/missing.epp')", 'error unknown-template'],
  [null, "epp('open.epp')", 'error unknown-template'],
  [null, "epp('dmeo/open.epp')", 'warning unknown-template'],
  ['', '$users', 'warning unknown-variable'],
  ['', '[1].each |$i| { $x = $i } $x', 'warning unknown-variable'],
  ['', '$y = $x $x = 1', 'warning unknown-variable'],
  ['', "if defined('$y') { $x }", 'warning unknown-variable'],
  [null, '$demo::nothing', 'warning unknown-class-variable'],
  [null, '$::demo::inner', 'warning unknown-class-variable'],
  [null, '$demo::nowhere::x', 'warning unknown-class-variable'],
  [null, '$demo::site::root', 'warning unknown-class-variable'],
  ['$p', '1', 'warning unused-parameter'],
  ['$p', '[1].map |$p| { $p }', 'warning unused-parameter'],
  ['$p', "inline_epp('no variables')", 'warning unused-parameter'],
  ['String $p = undef', '$p', 'error bad-default'],
  ['Demo::Port $p = 0', '$p', 'error bad-default'],
  ["Enum['a'] $p = 'b'", '$p', 'error bad-default'],
  ["Integer $p = $facts['os']['family']", '$p', 'error bad-default'],
  [null, "epp('demo/part', {port => 1})", 'error missing-argument'],
  [null, "'demo/part.epp'.epp({port => 1, note => 'a', hots => 'b'})", 'error unknown-argument'],
  [null, "epp('demo/part.epp', {port => 0, note => undef})", 'error mistyped-argument'],
  ['String $p', "epp('demo/part.epp', {port => $p, note => undef})", 'error mistyped-argument'],
  ['Hash $p', '$p.sort', 'error wrong-arguments'],
  [null, '$demo::users.sort', 'error wrong-arguments'],
  [null, 'demo::double(1).sort', 'error wrong-arguments'],
  [null, "demo::double('1')", 'error wrong-arguments'],
  [null, 'demo::double()', 'error wrong-arguments'],
  [null, "split('a')", 'error wrong-arguments'],
  [null, '$x.each', 'error wrong-arguments'],
  [null, '$x.each |$a, $b, $c| { 1 }', 'error wrong-arguments'],
])('| %s | %s: %s', (parameters, code, finding) => {
  expect(found(template(parameters, code))).toEqual([finding]);
});

test.each([
  [null, '[demo::native(), old_style(), absent::f(), extract::f(), extlib::to_json(1)]'],
  [null, "if stdlib::has_function('frobnicate') { frobnicate() }"],
  [null, "[URI('http://a').host, $uri.port]"],
  [null, "[Demo::Port, Demo::Site['a'], Widget, Cron, Absent::Thing, Extract::Other, defined(Nothing)]"],
  ['Demo::Loose $p = {a => 1}', "$p['a'].sort"],
  [null, "[epp('absent/a.epp'), epp(\"demo/${x}.epp\"), epp('/etc/a.epp'), epp('demo/open', {x => 1})]"],
  [null, "if find_template('demo/local.epp') { epp('demo/local.epp') }"],
  [null, '$anything'],
  ['', '[$facts, $trusted, $os, $environment, $::custom, $osfamily, $1, $module_name]'],
  ['', "if defined('$x') { $x }"],
  ['', "$has = getvar('x') $has and $x"],
  ['', 'if $os { $x = 1 } $x'],
  [null, '[$demo::port, $demo::b, $demo::title, $demo::child::x, $demo::broken::x, $absent::x, $extract::x]'],
  [null, "[$settings::vardir, if defined('$demo::x') { $demo::x }]"],
  ['$_p, $a, $b = $a', '"${b}"'],
  ['$p, $q', "[getvar('p.key'), inline_epp('<%= $q %>')]"],
  ['$p', 'inline_epp($::text)'],
  ["Optional[String] $p = undef, Optional $q = 1, Integer $r = $facts['mine']", '[$p, $q, $r]'],
  [null, "epp('demo/part.epp', {port => $x, note => undef, host => undef})"],
  [null, "epp('demo/part.epp', {port => 1, note => 'a', retired => undef})"],
  [null, "[epp('demo/part.epp', $values), epp('demo/part.epp', {$key => 1})]"],
  ['Variant[Hash, Array] $p', '$p.sort'],
  [null, '[split(*$args), $x.sort, demo::double($x)]'],
])('| %s | %s is left alone', (parameters, code) => {
  expect(found(template(parameters, code))).toEqual([]);
});

test('a name with no namespace may be in a dependency that is absent, unless it is a slip', () => {
  const partial = { ...SITE, 'demo/metadata.json': metadata('acme/absent', 'acme/others') };
  expect(found('<%= [frobnicate(1), to_xml(1), others::f(), Gadget] %>', partial)).toEqual([]);
  expect(found('<%= upcsae(1) %>', partial)).toEqual(['warning unknown-function']);
  expect(found('<%= frobnicate(1) %>', { ...SITE, 'demo/metadata.json': '{' })).toEqual(['warning unknown-function']);
  expect(lintWith(engineWith(SITE), { source: '<%= frobnicate(1) %>' }).diagnostics).toMatchObject([
    { severity: 'warning' },
  ]);
});

test("a variable of the module's class is offered by its full name", () => {
  expect(lint('<%- | | -%><%= $port %>', SITE)[0].hint).toContain('$demo::port');
});
