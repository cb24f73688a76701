// Requests that would never end, or never fit, if nothing stopped them.

const code = (text) => ({ source: `<% ${text} %>` });
const doubled = (times, start, step) => `Integer[1, ${times}].reduce(${start}) |$m, $i| { ${step} }`;
const text = (power, unit = 'x') => doubled(power, `'${unit}'`, '"${m}${m}"');
const FOREVER = 'Integer[1, 9000000000000]';
const BIG = `$big = ${text(24)}`;
const MANY = '$many = range(1, 1000000)';

/** Two equal arrays and two equal hashes, each of 2^60 leaves in a few hundred bytes. */
const SHARED = [
  ...['a', 'b'].map((name) => `$${name} = ${doubled(60, '[1]', '[$m, $m]')}`),
  ...['g', 'h'].map((name) => `$${name} = ${doubled(60, '{x => 1}', '$r = {l => $m, r => $m}')}`),
].join(' ');

const WALKS = [
  '"${a}"',
  '"${h}"',
  '$a == $b',
  '$g == $h',
  '$a in [$b]',
  '[$a] - [$b]',
  'case $a { $b: { 1 } }',
  '{$a => 1}',
  '{$h => 1}',
  '$a =~ Data',
  '$h =~ RichData',
  '$a =~ Runaway::Tree',
  'assert_type(Data, $a)',
  'type($a)',
  "type($h, 'generalized')",
  "type($a, 'reduced')",
  'flatten($a)',
  'join($a)',
  'String($a)',
  "String($h, '%#p')",
  "sprintf('%s', $a)",
  'stdlib::to_json($a)',
  'stdlib::to_json_pretty($h)',
  'stdlib::to_yaml({$a => $h})',
  'stdlib::to_toml($h)',
  'deep_merge($g, $h)',
  'sort([$a, $b])',
  'max($a, $b)',
  'unique([$a, $b])',
  'union([$a], [$b])',
  'member([$a], [$b])',
  '[$a, $b].group_by |$x| { $x }',
  'upcase($a)',
  '$a.tree_each |$x| { 1 }',
  'notice($a)',
  'fail($h)',
  "Deferred('size', [$a]).call",
  "lookup('runaway::tree', {merge => deep, default_value => $h})",
  "lookup('runaway::printed')",
];

const nested = (open, middle, close, times = 20_000) => open.repeat(times) + middle + close.repeat(times);
const DEEP_SOURCES = {
  parentheses: `<%= ${nested('(', '1', ')')} %>`,
  arrays: `<%= ${nested('[', '1', ']')} %>`,
  strings: `<%= ${nested('"${', '1', '}"')} %>`,
  conditions: nested('<% if true { %>', 'x', '<% } %>'),
  lambdas: nested('<% [1].each |$x| { %>', 'x', '<% } %>'),
  sums: `<%= 1${' + 1'.repeat(20_000)} %>`,
  elsif: `<% if false { 1 }${' elsif false { 1 }'.repeat(20_000)} %>`,
};
const DEEP_VALUE = `$deep = ${doubled(100_000, '[]', '[$m]')}`;

const laughs = (first, next) => [first, ...Array.from({ length: 40 }, (_, at) => next(at + 1, at))].join('\n');
const ALIASES = laughs('a0: &a0 [x]', (at, before) => `a${at}: &a${at} [*a${before}, *a${before}]`);
const hiera = 'version: 5\nhierarchy:\n- {name: all, paths: [one.yaml, two.yaml]}\n';
const TREES = laughs('runaway::t0: {x: 1}', (at, before) => {
  const part = `"%{alias('runaway::t${before}')}"`;
  return `runaway::t${at}: {l: ${part}, r: ${part}}`;
});

/** The module path that the requests need. */
export const FILES = {
  'runaway/functions/again.pp': 'function runaway::again($n) { runaway::again($n + 1) }',
  'runaway/functions/fork.pp':
    'function runaway::fork($n) { if $n > 0 { runaway::fork($n - 1) runaway::fork($n - 1) } }',
  'runaway/templates/again.epp': "<%= epp('runaway/again.epp') %>",
  'runaway/templates/twice.epp':
    "<% |$n| %><% if $n > 0 { $t = epp('runaway/twice.epp', {n => $n - 1}) %><%= $t %><%= $t %><% } %>x",
  'runaway/types/tree.pp': 'type Runaway::Tree = Array[Variant[Integer, Runaway::Tree]]',
  'runaway/manifests/spin.pp': `class runaway::spin { ${FOREVER}.each |$i| { $i } }`,
  'runaway/manifests/resources.pp': `class runaway::resources { ${FOREVER}.each |$i| { notify { "n\${i}": } } }`,
  ...Object.fromEntries(
    Array.from({ length: 250 }, (_, at) => [
      `runaway/manifests/c${at}.pp`,
      `class runaway::c${at} { include runaway::c${at + 1} }`,
    ]),
  ),
  'runaway/hiera.yaml': hiera,
  'runaway/data/one.yaml': `${TREES}\nrunaway::tree: "%{alias('runaway::t40')}"\nrunaway::printed: "%{a}"`,
  'runaway/data/two.yaml': `runaway::tree: "%{alias('runaway::t40')}"\n${laughs('runaway::s0: xxxxxxxx', (at, before) => `runaway::s${at}: "${`%{lookup('runaway::s${before}')}`.repeat(2)}"`)}`,
  'laughs/hiera.yaml': hiera,
  'laughs/data/one.yaml': ALIASES,
};

/** Each value is legal by itself, and all are kept. */
export const HOARDS = {
  'many long strings': code(`${BIG} $all = Integer[1, 500].map |$i| { upcase("\${big}\${i}") }`),
  'many lazily joined strings': code(`${BIG} $all = sort(Integer[1, 500].map |$i| { "\${big}\${i}" })`),
  'many strings as keys': code(`$s = ${text(12)} $all = unique(Integer[1, 900000].map |$i| { "\${i}\${s}" })`),
  'many long arrays': code(`${MANY} $all = Integer[1, 500].map |$i| { $many + [$i] }`),
  'many binaries': code(`${BIG} $all = Integer[1, 500].map |$i| { Binary($big, '%s') }`),
  'many small hashes': code('$all = Integer[1, 9000].map |$i| { Integer[1, 9000].map |$j| { $h = {$i => [$j]} } }'),
  'many slices': code(`${MANY} $all = Integer[1, 500].map |$i| { $many[$i, -1] }`),
};

export const RUNAWAYS = {
  'an endless loop': code(`${FOREVER}.each |$i| { $i }`),
  'nested loops': code('Integer[1, 99999].each |$i| { Integer[1, 99999].each |$j| { $j } }'),
  'a recursive function': code('runaway::again(1)'),
  'a forking function': code('runaway::fork(100)'),
  'a recursive template': { template: 'runaway/again.epp' },
  'a recursive inline template': { source: '<%= inline_epp($t) %>', values: { t: '<%= inline_epp($t) %>' } },
  'a chain of classes': code('include runaway::c0'),
  'an endless class': { source: '', classes: ['runaway::spin'] },
  'endless resources': code('include runaway::resources'),
  'a doubling string': code(`$x = ${text(99)}`),
  'a doubling array': code(`$x = ${doubled(99, '[1]', '$m + $m')}`),
  'a doubling splat': code(`$x = ${doubled(99, '[1]', '[*$m, *$m]')}`),
  'a doubling substitution': code(`$x = ${doubled(99, "'xx'", "regsubst($m, 'x', $m, 'G')")}`),
  'a doubling type': code(`$t = ${doubled(99, 'Integer', 'Tuple[$m, $m]')} $x = "\${t}"`),
  'doubling types, compared': code(
    `$t = ${doubled(99, 'Integer', 'Tuple[$m, $m]')} $u = ${doubled(99, 'Numeric', 'Tuple[$m, $m]')} $x = $t < $u`,
  ),
  'endless output': { source: `<% ${FOREVER}.each |$i| { %>a line of text that is printed for ever\n<% } %>` },
  'output doubled through templates': { template: 'runaway/twice.epp', values: { n: 60 } },
  'one string printed often': { source: `<% $big = ${text(19)} %>${'<%= $big %>'.repeat(2000)}` },
  'a flood of notices': code(`${FOREVER}.each |$i| { notice($i) }`),
  'a huge range': code('$x = range(1, 9000000000000)'),
  'a huge range of strings': code("$x = range('a', 'zzzzzzzzzzzz')"),
  'a huge range as an array': code(`$x = Array(${FOREVER})`),
  'a huge range, mapped': code(`$x = ${FOREVER}.map |$i| { $i }`),
  'a huge width': code("$x = sprintf('%2000000000d', 1)"),
  'a huge precision': code("$x = sprintf('%.2000000000f', 1.0)"),
  'a huge width in String': code("$x = String(1, '%2000000000d')"),
  'a huge width in strftime': code("$x = Timestamp(0).strftime('%2000000000Y')"),
  'a long string as characters': code(`$x = split(${text(25)}, '')`),
  'a long string as fields': code(`$x = split(${text(23, 'ab,')}, ',')`),
  'a long string as an array': code(`$x = Array(${text(25)})`),
  'a long string, walked': code(`$x = ${text(25)}.map |$c| { $c }`),
  'long strings, compared': code(`${BIG} $up = upcase($big) ${FOREVER}.each |$i| { $x = $big == $up }`),
  'long strings, ordered': code(`${BIG} $up = upcase($big) ${FOREVER}.each |$i| { $x = $big < $up }`),
  'a long string, measured': code(`$big = ${text(24, 'é')} ${FOREVER}.each |$i| { $x = size($big) }`),
  'a long string, searched': code(`${BIG} ${FOREVER}.each |$i| { $x = 'xy' in $big }`),
  'a huge integer, read': code(`$n = ${text(24, '9')} ${FOREVER}.each |$i| { $x = "\${Integer($n)}" }`),
  'a huge integer in JSON': code(`$n = ${text(24, '9')} ${FOREVER}.each |$i| { $x = "\${parsejson($n)}" }`),
  'a huge integer in YAML': code(`$n = ${text(24, '9')} ${FOREVER}.each |$i| { $x = "\${parseyaml($n)}" }`),
  'a huge integer by scanf': code(`$n = ${text(24, '9')} ${FOREVER}.each |$i| { $x = "\${scanf($n, '%d')}" }`),
  'a big integer, printed': code(`$n = parsejson(${text(13, '9')}) ${FOREVER}.each |$i| { $x = "\${n}" }`),
  'a costly password hash': code("$x = pw_hash('a', 'bcrypt', '31$abcdefghijklmnopqrstuu')"),
  'a backtracking match': code(`$x = '${'a'.repeat(60)}!' =~ /^(a+)+$/`),
  'a backtracking substitution': code(`$x = regsubst('${'a'.repeat(90)}', '(a|aa)+b', '')`),
  'a backtracking Pattern': code(`$x = '${'a'.repeat(60)}!' =~ Pattern[/^(a*)*\\1$/]`),
  'a deep value, printed': code(`${DEEP_VALUE} $x = "\${deep}"`),
  'a deep value, inferred': code(`${DEEP_VALUE} $x = "\${type($deep)}"`),
  'a deep value as JSON': code(`${DEEP_VALUE} $x = stdlib::to_json($deep)`),
  'a deep value in a recursive alias': code(`${DEEP_VALUE} $x = $deep =~ Runaway::Tree`),
  'deep JSON': code(`$x = parsejson(${text(16, '[')})`),
  'deep YAML': code(`$x = parseyaml(${text(16, '[')})`),
  'wide JSON': code(`$t = ${text(23, '{},')} $x = parsejson("[\${t}1]")`),
  'wide YAML': code(`$t = ${text(23, 'a,')} $x = parseyaml("[\${t}1]")`),
  'YAML aliases in Hiera': code("$x = lookup('laughs::a')"),
  'doubling Hiera interpolation': code("$x = lookup('runaway::s40')"),
  'a long inline template': code(`$x = inline_epp(${text(24)})`),
  'a dense inline template': code(`$t = ${text(21, '[],')} $x = inline_epp("<%= [\${t}] %\${''}>")`),
  ...Object.fromEntries(WALKS.map((walk) => [`shared parts in ${walk}`, code(`${SHARED} $x = ${walk}`)])),
  ...Object.fromEntries(
    Object.entries(DEEP_SOURCES).flatMap(([name, source]) =>
      ['render', 'lint', 'dump'].map((action) => [`${action} of deep ${name}`, { action, source }]),
    ),
  ),
};
