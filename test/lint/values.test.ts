import { describe, expect, test } from 'vitest';
import { lint } from './support.ts';

const GIVEN = {
  'demo/manifests/init.pp': `class demo (
    Array[String] $peers = [], $extras = {}, Optional[Array] $zones = undef, Optional[Array] $pools = [],
    Optional[Array] $tested = undef, Optional[Array] $from_data, String $version = '2', Sensitive[String] $token,
  ) { if $tested { notice('on') } }`,
};
const LOOP = '|$item| { %>x <%= $item %><% }';
const MAJOR = "$facts['os']['release']['major']";

function findings(parameters, code, ...severities) {
  return lint(`<%- | ${parameters} | -%><% ${code} %>`, GIVEN)
    .filter(({ severity }) => severities.includes(severity))
    .map((each) => each.code);
}

/** Each row has the parameters, the code with the slip, and the code put right. */
function slips(rule, rows) {
  test.each(rows)('%s: %s', (parameters, wrong, right) => {
    expect(findings(parameters, wrong, 'error', 'warning')).toContain(rule);
    expect(findings(parameters, right, 'error', 'warning')).toEqual([]);
  });
}

function sound(rows) {
  test.each(rows)('%s: %s is sound', (parameters, code) => {
    expect(findings(parameters, code, 'error', 'warning')).toEqual([]);
  });
}

function notices(rule, rows) {
  test.each(rows)('%s: %s gets only a notice', (parameters, code) => {
    expect(findings(parameters, code, 'notice')).toContain(rule);
    expect(findings(parameters, code, 'error', 'warning')).toEqual([]);
  });
}

const when = (condition) => `if ${condition} { %>on<% }`;
const print = (value) => `%><%= ${value} %><%`;
const asConditions = (rows) => rows.map(([parameters, ...conditions]) => [parameters, ...conditions.map(when)]);

describe('empty-is-true', () => {
  slips('empty-is-true', [
    ...asConditions([
      ['Hash $h = {}', '$h', '!$h.empty'],
      ['Array $l', '!$l', 'empty($l)'],
      ['Array $l, Boolean $b', '$b and ($l)', '$b and $l.size > 0'],
      ['Array $a, Hash $b', '$a or $b', '$a != [] or $b != {}'],
      ['Optional[Array] $l = []', '$l', '$l and !$l.empty'],
      ["String $s = ''", '$s', "$s and $s != ''"],
      ['$l = []', '$l', '!$l.empty'],
      ['Optional[Hash] $h = {}', '$h != undef', '$h != undef and !$h.empty'],
      ['Variant[String, Array] $l = []', '$l', '!$l.empty'],
      ['Array $l', '$l == false', '$l == []'],
      ['$l', '$l.filter |$x| { $x }', '$l.any |$x| { $x }'],
      ['Hash $h', '$h.keys', '$h.keys.length > 0'],
      ['Array $a, Array $b', '$a - $b', '!($a - $b).empty'],
      ['Struct[{ l => Array }] $h', "$h['l']", "!$h['l'].empty"],
      ['', '$demo::peers', '!$demo::peers.empty'],
      ['', '$demo::extras', '!$demo::extras.empty'],
      ['', '$demo::pools', '$demo::zones'],
    ]),
    ['Array $l', 'unless $l { %>none<% }', 'if $l.empty { %>none<% }'],
    ['Array $l, $b', 'if $b { %>a<% } elsif $l { %>b<% }', 'if $b { %>a<% } elsif !$l.empty { %>b<% }'],
    ['Array $l', print('$l ? { true => 1, default => 0 }'), print('$l.empty ? { true => 0, default => 1 }')],
    ['$l', `$m = $l.map |$x| { $x } ${when('$m')}`, `$m = $l.map |$x| { $x } ${when('!$m.empty')}`],
    ['Hash[String, Array] $h', `$h.each |$k, $v| { ${when('$v')} }`, `$h.each |$k, $v| { ${when('$v[0]')} }`],
    ['Array $l', `if $l { $l.each ${LOOP} } else { %>none<% }`, `if $l.empty { %>none<% } else { $l.each ${LOOP} }`],
  ]);
  sound([
    ...asConditions([
      ['Optional[Array] $l = undef', '$l'],
      ['Variant[Boolean, Array] $l = false', '$l'],
      ['Array[String, 1] $l', '$l'],
      ['Hash[String, Array] $h', "$h['k']"],
      ['String $s', '$s.match(/a/)'],
      ['Hash $h', "$h and $h['k']"],
      ['', "$facts['os']['selinux']"],
      ['', "fact('os.selinux')"],
    ]),
    ['Hash[String, Array] $h', `$v = $h['k'] ${when('$v')}`],
    ['Array $l', 'if $l { unless $l.empty { %>on<% } }'],
  ]);
  notices('empty-is-true', [['Array $l', `if $l { $l.sort.each ${LOOP} }`]]);
});

describe('string-against-number', () => {
  slips('string-against-number', [
    ...asConditions([
      ['', `${MAJOR} == 12`, `${MAJOR} == '12'`],
      ['', `8 < ${MAJOR}`, `8 < Integer(${MAJOR})`],
      ['', `${MAJOR} in [8, 9]`, `${MAJOR} in ['8', '9']`],
      ['', `${MAJOR} =~ Integer[8]`, `Integer(${MAJOR}) =~ Integer[8]`],
      ['', "$facts.dig('os', 'release', 'minor') != 4", "$facts.dig('os', 'release', 'minor') != '4'"],
      ['', "$facts.get('os.release.full') > 22.04", "versioncmp($facts.get('os.release.full'), '22.04') > 0"],
      ['', "fact('kernelmajversion') >= 5.4", "Float(fact('kernelmajversion')) >= 5.4"],
      ['', "getvar('facts.puppetversion') < 8", "getvar('facts.processors.count') < 8"],
      ['', "$facts['processors']['count'] > '4'", "$facts['processors']['count'] > 4"],
      ['', '$demo::version == 2', "$demo::version == '2'"],
      ["Enum['1', '2'] $v", '$v != 1', "$v == 1 or $v == '1'"],
      ['Integer $n', "$n == '443'", '$n == 443'],
      ["$n = '80'", '$n > 1024', 'Integer($n) > 1024'],
      ['Variant[String, Integer] $n', '$n > 0', '$n =~ Integer and $n > 0'],
      ['String $s', "$s.split('[.]')[0] > 2", "$s.split('[.]').size > 2"],
      ['String $s', '$s =~ /(\\d+)/ and $1 > 2', '$s =~ /(\\d+)/ and Integer($1) > 2'],
      ['Array[String] $l', '443 in $l', "'443' in $l"],
    ]),
    ['String $s', `[$a, $b] = $s.split(':') ${when('$a > 1')}`, `[$a, $b] = $s.split(':') ${when('$a > $b')}`],
    ['', `case ${MAJOR} { 7, 8: { %>a<% } }`, `case ${MAJOR} { 7, '7': { %>a<% } }`],
    ['', print(`${MAJOR} ? { 7 => 1, default => 2 }`), print(`${MAJOR} ? { '7' => 1, default => 2 }`)],
    ['', `$r = $facts['os']['release'] ${when("$r['major'] > 7")}`, `$r = ${MAJOR} ${when("$r == '7'")}`],
  ]);
  sound(
    asConditions([
      ['Variant[String, Integer] $n', '$n == 0'],
      ["Variant[Enum['auto'], Integer] $n", "$n != 'auto' and $n > 0"],
      ['Integer $n', "$n != ''"],
    ]),
  );
  test('only what surely fails is an error', () => {
    expect(findings('String $s', when('$s > 1'), 'error')).toEqual(['string-against-number']);
    expect(findings('String $s', when('$s == 1'), 'error')).toEqual([]);
  });
});

describe('loop-over-undef', () => {
  const LIST = 'Optional[Array] $l = undef';
  const EACH = `$l.each ${LOOP}`;
  slips('loop-over-undef', [
    [LIST, `each($l) ${LOOP}`, `each(pick($l, [])) ${LOOP}`],
    [LIST, `$l.sort.each ${LOOP}`, `unless $l.empty { $l.sort.each ${LOOP} }`],
    [LIST, `$l.reverse_each ${LOOP}`, `$l.lest || { [] }.reverse_each ${LOOP}`],
    [LIST, print('$l.map |$x| { $x }.join'), print('$l.then |$m| { $m.map |$x| { $x }.join }')],
    [LIST, `if $l != [] { ${EACH} }`, `if $l != undef { ${EACH} }`],
    [LIST, `if $l.size > 0 { ${EACH} }`, `if $l and $l.size > 0 { ${EACH} }`],
    [LIST, `unless $l { ${EACH} }`, `unless $l { fail('no') } ${EACH}`],
    [LIST, `$m = $l $m.each ${LOOP}`, `$m = $l if $l { $m.each ${LOOP} }`],
    [`${LIST}, Optional[Array] $m`, `if $m { ${EACH} }`, `if $m and $l { ${EACH} }`],
    [`${LIST}, Optional[Array] $m`, `if $m or $l { ${EACH} }`, `case $l { Array: { if $m { ${EACH} } } }`],
    ['Optional[Hash] $h', `$h.keys.each ${LOOP}`, `if $h =~ Hash { $h.keys.each ${LOOP} }`],
    ['Variant[Undef, Array] $l', EACH, `Array($l, true).each ${LOOP}`],
    ['Optional $l', `if defined('$l') { ${EACH} }`, `if $l { ${EACH} }`],
    ['$l = undef', EACH, `if $l =~ NotUndef { ${EACH} }`],
    ['Struct[{ Optional[l] => Array }] $h', `$h['l'].each ${LOOP}`, `if 'l' in $h { $h['l'].each ${LOOP} }`],
    ['Optional[Hash] $h', `$h['l'].each ${LOOP}`, `if $h { $h['l'].each ${LOOP} }`],
    ['Array[Optional[Array]] $m', `$m.each |$l| { ${EACH} }`, `$m.each |$l| { unless $l { next() } ${EACH} }`],
    ['', `$demo::zones.each ${LOOP}`, `$demo::pools.each ${LOOP}`],
  ]);
  sound([
    ['Optional[Array] $l = []', EACH],
    [LIST, `if empty($l) == false { ${EACH} }`],
    [LIST, `if $l =~ NotUndef { ${EACH} }`],
    [LIST, `$l.then |$_| { ${EACH} }`],
    [LIST, `assert_type(Array, $l) ${EACH}`],
    [LIST, `$m = $l ? { undef => [], default => $l } $m.each ${LOOP}`],
    [LIST, `$m = if $l { $l } else { [] } $m.each ${LOOP}`],
    [LIST, `[$l].flatten.each ${LOOP}`],
  ]);
  notices('loop-over-undef', [
    [`${LIST}, Boolean $on`, `if $on { ${EACH} }`],
    ['', `$demo::tested.each ${LOOP}`],
    ['', `$demo::from_data.each ${LOOP}`],
  ]);
});

describe('serialized-sensitive', () => {
  const SECRET = 'Sensitive[String] $s';
  const UNWRAPPED = 'Hash($h.map |$k, $v| { [$k, $v.unwrap] })';
  slips('serialized-sensitive', [
    ...[
      ...['to_json', 'to_json_pretty', 'to_yaml', 'to_toml', 'to_ruby', 'to_python'].map((name) => [
        SECRET,
        `{ a => { b => [$s] } }.stdlib::${name}`,
        `{ a => { b => [$s.unwrap] } }.stdlib::${name}`,
      ]),
      [SECRET, 'to_json($s)', 'stdlib::to_json(unwrap($s))'],
      [SECRET, 'String({ a => $s })', 'String({ a => $s.unwrap })'],
      [SECRET, '[[$s], a].join', '[[$s.unwrap], a].join'],
      [SECRET, '"${[$s]}"', '$s'],
      [`${SECRET}, Hash $h`, 'stdlib::to_yaml($h + { a => $s })', 'stdlib::to_yaml($h + { a => $s.unwrap })'],
      [
        `${SECRET}, $h`,
        'deep_merge($h, { a => $s }).stdlib::to_json',
        'deep_merge($h, { a => $s.unwrap }).stdlib::to_json',
      ],
      ['Hash[String, Sensitive] $h', '$h.stdlib::to_json', `${UNWRAPPED}.stdlib::to_json`],
      ['Struct[{ a => Sensitive }] $h', '$h.stdlib::to_json', "stdlib::to_json($h + { a => $h['a'].unwrap })"],
      [
        'Variant[String, Sensitive[String]] $s',
        'stdlib::to_json([$s])',
        'stdlib::to_json([if $s =~ Sensitive { $s.unwrap } else { $s }])',
      ],
      ['', "stdlib::to_json([Sensitive('a')])", "Sensitive(stdlib::to_json(['a']))"],
      ['', 'stdlib::to_json([$demo::token])', 'stdlib::to_json([$demo::token.unwrap])'],
    ].map(([parameters, ...values]) => [parameters, ...values.map(print)]),
    [
      SECRET,
      `$a = { k => $s } $b = { a => $a } ${print('$b.stdlib::to_json')}`,
      `$a = { k => $s } $b = { a => $a.keys } ${print('$b.stdlib::to_json')}`,
    ],
  ]);
  sound([
    ['Sensitive[Hash] $h', print('$h.unwrap.stdlib::to_json')],
    ['Hash[String, RichData] $h', print('$h.stdlib::to_json')],
    ['Struct[{ a => Sensitive, b => String }] $h', print("stdlib::to_json($h - 'a')")],
    ['Hash[String, Variant[String, Sensitive]] $h', print('$h.filter |$k, $v| { $v !~ Sensitive }.stdlib::to_json')],
  ]);
});
