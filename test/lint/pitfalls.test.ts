import { describe, expect, test } from 'vitest';
import { lintWith } from '../../lib/engine/lint.ts';
import { isLegacyFact } from '../../lib/lint/rules/pitfalls/fact-replacements.ts';
import { engineWith, lint } from './support.ts';

const given = (parameters, body) => `<%- | ${parameters} | -%>\n${body}`;
const ONE_OR_MANY = 'Variant[String, Array[String]] $x';

/** `fires` holds a template, a part of its one finding's hint, and the severity unless that is `warning`. */
function rule(code, fires, nearMisses) {
  const findings = (source) => {
    const all = lint(source);
    expect(all.map((each) => each.code).filter((each) => ['syntax', 'no-effect', 'internal'].includes(each))).toEqual(
      [],
    );
    return all.filter((each) => each.code === code);
  };
  describe(code, () => {
    test.each(fires.map(([source, hint, severity = 'warning']) => [source, hint, severity]))(
      'finds %j',
      (source, hint, severity) => {
        expect(findings(source)).toMatchObject([{ severity, hint: expect.stringContaining(hint) }]);
      },
    );
    test.each(nearMisses)('passes %j', (source) => expect(findings(source)).toEqual([]));
  });
}

rule(
  'legacy-fact',
  [
    ['<%= $osfamily %>', "$facts['os']['family']"],
    ['<%= "${::fqdn}" %>', "$facts['networking']['fqdn']"],
    [given('', '<%= $domain %>'), "$facts['networking']['domain']"],
    ['<%= $fqdn %>', 'declare it in a parameter list', 'notice'],
    ["<%= $facts['ipaddress_eth0'] %>", "$facts['networking']['interfaces']['eth0']['ip']"],
    ["<%= $::facts['processor1'] %>", "$facts['processors']['models'][1]"],
    ["<%= $facts['memorysize_mb'] %>", 'counts bytes'],
    ["<%= fact('mtu_bond0.12') %>", `fact('networking.interfaces."bond0.12".mtu')`],
    ["<%= getvar('facts.lsbdistcodename') %>", "getvar('facts.os.distro.codename')"],
    ["<%= $facts.dig('blockdevice_sda_size') %>", "$facts.get('disks.sda.size_bytes')"],
  ],
  [
    given('String $osfamily', '<%= $osfamily %>'),
    "<% $osfamily = 'a' %><%= $osfamily %>",
    '<% [1].each |$fqdn| { %><%= $fqdn %><% } %>',
    '<%= $id %><%= $demo::fqdn %><%= $network_mode %><%= $network_ipv6 %>',
    "<%= $facts['networking']['fqdn'] %><%= $facts['kernel'] %><%= $trusted['hostname'] %><%= $host['fqdn'] %>",
    "<%= fact('os.family') %><%= fact() %><%= $facts.get %>",
  ],
);

test("an object's own properties are no facts", () => {
  expect(['constructor', '__proto__', 'osfamily'].filter(isLegacyFact)).toEqual(['osfamily']);
});

rule(
  'ruby-interpolation',
  [
    ['<%= "-t #{$seconds}" %>', '${seconds}'],
    ['<%= "#{@port}" %>', '${port}'],
    [`<%= "\${a} #{$h['k']}" %>`, "${h['k']}"],
    ['<%= "#{$n + 1}" %>', '${$n + 1}'],
    [given('$port', '<%= "#{port}" %>'), '${port}'],
    ['<%= "#{session_name}" %>', 'single quotes', 'notice'],
    ['<%= @("E")\n#{$a}\nE\n%>', '${a}'],
  ],
  ["#{a} <%= '#{$a}' %>", '<%= "#${a} #{${a}}" %>', `<%= "#{ENV['A']}" %>`, '<%= @(E)\n#{$a}\nE\n%>'],
);

rule(
  'string-addition',
  [
    [given('String $a', "<%= $a + ':' + $facts['kernel'] %>"), `"\${a}:\${facts['kernel']}"`, 'error'],
    [given('String $a, String $b', '<%= $a + $b %>'), '"${a}${b}"'],
    ["<% $b = $a + ' -v' %>", '"${a} -v"'],
    [`<%= 'cost "$' + $a %>`, '"cost \\"\\$${a}"', 'error'],
    ["<%= $facts['os']['release']['major'] + 1 %>", "Integer($facts['os']['release']['major'])"],
  ],
  [
    '<%= $a + 1 %><%= $a + $b %>',
    "<% $b = $list + 'item' %>",
    given('Array $a', "<% $b = $a + ' -v' %>"),
    "<%= URI('http://a/') + 'b' %>",
    given('String $a', '<%= Integer($a) + 1 %>'),
  ],
);

rule(
  'array-of-scalar',
  [
    [given(ONE_OR_MANY, '<%= Array($x).join %>'), 'Array($x, true)'],
    [given('Integer $x', '<%= Array[Integer].new($x).join %>'), 'Array[Integer]($x, true)'],
    [given('Optional[Array] $x', '<%= Array($x).join %>'), 'Array($x, true)'],
    [given('Optional[Hash] $x', '<%= Array($x).join %>'), "'if $x"],
    ['<%= Array($x).join %>', 'Array($x, true)', 'notice'],
  ],
  [
    given(ONE_OR_MANY, '<%= Array($x, true).join %><% if $x =~ Array { %><%= Array($x).join %><% } %>'),
    given('Hash $x', '<%= Array($x).join %>'),
    "<%= Array($x).sort.join %><%= Array($x.flatten).join %><%= Array(3).join %><%= Array('ab').join %>",
  ],
);

rule(
  'iterated-string',
  [
    [given(ONE_OR_MANY, '<% $x.each |$n| { %><%= $n %><% } %>'), 'Array($x, true).each'],
    [given('String $x', '<%= map($x) |$n| { $n }.join %>'), "$x.split('').map"],
    [given('Variant[String, Hash] $x', '<% $x.each |$k, $v| { %>a<% } %>'), 'if $x =~ String'],
  ],
  [
    '<% $x.each |$n| { %>a<% } %>',
    given('Data $x', '<% $x.each |$n| { %>a<% } %>'),
    given('String $x', '<% $x.each |$char| { %>a<% } %>'),
    given(ONE_OR_MANY, '<% unless $x =~ String { $x.each |$n| { %>a<% } } %>'),
    given(
      `Hash[String, Variant[String, Array]] $h`,
      "<% $h.each |$k, $v| { if $k == 'list' { $v.each |$n| { %>a<% } } } %>",
    ),
  ],
);

rule(
  'type-comparison',
  [
    ['<%= type($x) == String %>', '$x =~ String'],
    ['<%= Hash != $x.type %>', '$x !~ Hash'],
    ["<%= type($x, 'generalized') == Array %>", '$x =~ Array'],
    ["<%= type($x) == 'array' %>", '$x =~ Array'],
    ['<%= type($x) =~ Array[String] %>', '$x =~ Array[String]'],
    ['<%= type($x) ? { Integer => 1, default => 2 } %>', 'Choose on $x itself'],
  ],
  [
    "<%= type($x, 'generalized') == String %><%= type($x, 'generalized') == Array[String] %>",
    '<%= type($x) =~ Type[Hash] %><%= type($x) <= String %><%= type($x) == Undef %><%= type($x) == type($y) %>',
    "<%= $type == 'string' %>",
  ],
);

rule(
  'hidden-tag-end',
  [
    ['<% # note %>lost\n%>kept', "'<%#', with no space"],
    ['<%-# note -%>\n# lost\n-%>kept', "'<%#-'"],
    ['<% $a = 1 # note -%>\n$b = 2 %>', 'a tag of its own'],
  ],
  ['<%# note %>a\n', '<% # note\n%>a', '<%\n# <%= $old %>\n%>a', "<%= '#' %>a"],
);

rule(
  'dropped-false',
  [
    [given('Optional[Boolean] $x', '<% if $x { %><%= $x %><% } %>'), '$x =~ NotUndef'],
    [
      given('Optional[Boolean] $x, $y', "<% if $y and $x { %><%= bool2str($x, 'on', 'off') %><% } %>"),
      '$x =~ NotUndef',
    ],
    [given('Struct[{a => Optional[Boolean]}] $x', "<% if $x['a'] { %><%= $x['a'] %><% } %>"), "$x['a'] =~ NotUndef"],
    [given('Optional[Variant[Boolean, String]] $x', '<% if $x { %><%= $x %><% } %>'), '$x =~ NotUndef', 'notice'],
  ],
  [
    given('Optional[Boolean] $x', '<% if $x { %>on<% } %><% if $x != undef { %><%= $x %><% } %>'),
    given('Optional[Boolean] $x', '<% if $x { %><%= $x %><% } else { %>false<% } %>'),
    given('Boolean $x, Optional[String] $y', '<% if $x { %><%= $x %><% } %><% if $y { %><%= $y %><% } %>'),
    given('Hash[String, Optional[Boolean]] $x', "<% if $x['a'] { %><%= $x['b'] %><% } %>"),
  ],
);

rule(
  'redacted-sensitive',
  [
    [given('Sensitive[String] $x', '<%= "a=${x}" %>'), '$x.unwrap'],
    [given('Variant[String, Sensitive[String]] $x', "<%= ['a', $x].join(':') %>"), '$x.unwrap'],
    [given('Array[Sensitive[String]] $x', "<%= join($x, ',') %>"), '$x.map |$item| { $item.unwrap }'],
    [given('Sensitive $x', "<%= sprintf('%s', $x) %>"), '<%= $x %>'],
    [given('Sensitive $x', '<%= String($x) %>'), '<%= $x %>'],
  ],
  [
    given('Sensitive[String] $x', '<%= $x %><%= Sensitive("a=${x.unwrap}") %><% notice("got ${x}") %>'),
    given('Variant[String, Sensitive[String]] $x', '<% if $x !~ Sensitive { %><%= "${x}" %><% } %>'),
  ],
);

rule(
  'printed-collection',
  [
    [given('Array[String] $x', '<%= $x %>'), "$x.join(', ')"],
    [given(ONE_OR_MANY, '<%= "a ${x}" %>'), "Array($x, true).join(', ')"],
    [given('Hash $x', '<%= $x %>'), '$x.each |$key, $value|'],
    [given('Array[Integer] $x', '<%= $x %>'), 'to_json($x)', 'notice'],
    ['<%= $x.each |$n| { notice($n) } %>', "Open the tag with '<%'"],
  ],
  [
    given('Array[String] $x', '<%= $x.join %><%= $x[0] %><% fail("bad: ${x}") %>'),
    given('Data $x, $y', '<%= $x %><%= $y %>'),
    given(ONE_OR_MANY, '<% if $x =~ String { %><%= $x %><% } %>'),
  ],
);

rule(
  'blank-line',
  [
    ['a\n<% $x = 1 %>\nb\n', "End it with '-%>'.", 'notice'],
    ['a\r\n  <%# note %> \r\nb', "open it with '<%#-'", 'notice'],
    ['<% if $x { %><% if $y { %>\na<% } } -%>\n', "'-%>'", 'notice'],
    ["<%\n$x = '%>'\n%>\na", "'-%>'", 'notice'],
    ['<%- | $x | %>\n<%= $x %>', "'-%>'", 'notice'],
  ],
  [
    'a\n<% $x = 1 -%>\n\nb\n',
    'a <% $x = 1 %>\n<%= $x %><% $y = 1 %>\n',
    '<% $x.each |$n| { -%>\n<%= $n -%>\n<% } %>\n',
    '<%% a %>\n',
    '<% $x = @(E)\n<% a %>\nE\n-%>\n',
  ],
);

test.each([
  ["pick($facts['osfamily'], $facts['os']['family'])", 'notice'],
  ["$facts['osfamily'] ? { undef => $facts.dig('os', 'family'), default => 'x' }", 'notice'],
  ["$facts['osfamily'] ? { 'Debian' => $facts['os']['name'], default => 'x' }", 'warning'],
  ["pick($facts['osfamily'], 'Debian')", 'warning'],
])('the legacy fact in %s is a %s', (expression, severity) => {
  expect(lint(`<%= ${expression} %>`)).toMatchObject([{ code: 'legacy-fact', severity }]);
});

test.each([
  ['a.toml.epp', 'notice'],
  ['a.conf.epp', 'warning'],
])('an Array of Strings that %s prints is a %s', (name, severity) => {
  const { diagnostics } = lintWith(engineWith(), { name, source: '<%| Array[String] $urls |%>urls = <%= $urls %>' });
  expect(diagnostics).toMatchObject([{ code: 'printed-collection', severity }]);
});
