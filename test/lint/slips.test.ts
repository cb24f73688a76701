import { describe, expect, test } from 'vitest';
import { lint } from './support.ts';

const PARAMETERS = `<%- | String $name, Integer $port, Boolean $on, Boolean $fast, Array[String] $list,
  Hash[String, String] $map | -%>\n`;
const GIVEN = {
  'demo/manifests/init.pp': 'class demo (String $owner = root) {}',
  'demo/templates/part.epp': 'part\n',
  'demo/functions/label.pp': 'function demo::label($x) { $y = $x.upcase; "[${y}]" }',
  'demo/functions/check.pp': "function demo::check($x) { if $x == '' { fail('empty') } }",
  'demo/lib/puppet/functions/demo/act.rb': '',
};

function found(body, given = {}) {
  return lint(PARAMETERS + body, { ...GIVEN, ...given })
    .filter(({ code, severity }) => severity !== 'notice' && code !== 'unused-parameter')
    .map(({ code }) => code);
}

/** In a slip, `«wrong¦right»` gives it and its mended twin. */
function rule(code, slips, meant) {
  const spelt = (slip, side) => slip.replace(/«(.*?)¦(.*?)»/gs, side);
  describe(code, () => {
    test.each(slips)('finds %j', (slip) => {
      expect(found(spelt(slip, '$1'))).toContain(code);
      expect(found(spelt(slip, '$2'))).toEqual([]);
    });
    test.each(meant)('passes %j', (body) => expect(found(body)).toEqual([]));
  });
}

rule(
  'discarded-value',
  [
    '<%«¦=» $name.upcase %>\n',
    "<%«-¦=» sprintf('%05d', $port) %>\n",
    "<%«¦=» epp('demo/part.epp') -%>\n",
    '<%«¦=» $list.map |$x| { $y = "-${x}"; $y }.join %>\n',
    '<%«¦=» demo::label($name) %>\n',
    '<%«¦=» to_json($map) %>\n',
    '<%«¦=» String($port) %>\n',
    '<% $list.each |$x| { %>a <%«¦=» "${x};" %><% } %>\n',
    "<% if $on { %>a <%«¦=» $fast ? { true => 'b', default => 'c' } %><% } %>\n",
    '<% case $port { 1: { %>a<% } default: { %><%«¦=» $name %><% } } %>\n',
    'a <%«¦=» $port + 1 %>',
  ],
  [
    '<% notice($name) %><% assert_type(String[1], $name) %>\n',
    '<% demo::check($name) %><% demo::act($name) %>\n',
    '<% $a = $list.map |$x| { if $on { $x.upcase } else { $x } } %><%= $a.join %>',
    '<% $list.map |$x| { %><%= $x %>\n<% } %>',
    '<% if $on { %>a<% } else { undef } %>\n',
  ],
);

rule(
  'forgotten-dollar',
  [
    '<%= «¦$»port %>',
    '<% if «¦$»on { %>a<% } %>',
    '<% if $on and !«¦$»fast { %>a<% } %>',
    "<%= «¦$»list.join(' ') %>",
    '<%= upcase(«¦$»name) %>',
    "<%= «¦$»trusted['certname'] %>",
    "<%= «¦$»facts.dig('os', 'name') %>",
    '<% $list.each |$key| { %><%= $map[«¦$»key] %>\n<% } %>',
    '<% $list.sort.each |$key| { %><%= $key %> <%= $map[«¦$»key] %>\n<% } %>',
    "<% if «¦$»name == 'a' { %><%= $name %><% } %>",
    '<% $next = «¦$»port + 1 %><%= $next %>',
    '<%= «¦$»demo::owner.upcase %>',
    "<% case «¦$»name { 'a': { %>a<% } } %>",
  ],
  [
    '<%= $name %> <%= $map[name] %> <%= "${name} ${map[name]} ${name.upcase}" %>',
    '<% if $name == present { %><%= $facts[os][name] %><% } %>',
    '<% $os = $facts[os] %><%= $os[family] %>',
    '<%= to_json({ port => $port }) %><%= lookup(demo::owner) %>',
    '<% case $name { port: { %>a<% } } %>',
  ],
);

rule(
  'joined-lines',
  [
    'name = <%= $name «-¦»%>\nport = <%= $port %>\n',
    'User <%= $name «-¦»%>\r\nPort 22\r\n',
    'a:\n  b: <%= $name «-¦»%>\n  c: 1\n',
    '<% $list.each |$x| { -%>\n  - <%= $x «-¦»%>\n<% } -%>\n',
    '<% $list.each |$x| { -%>\n<%= $x «-¦»%>\n<% } -%>\n',
    '<% $map.each |$k, $v| { -%>\n<%= $k %>=<%= $v «-¦»%>\n<% } -%>\n',
    '<% if $on { -%>\nmode=<%= $name «-¦»%>\n<% } -%>\nport=1\n',
    'listen 80<% if $on { %> ssl<% } «-¦»%>\nroot /srv\n',
    'Host <%= $name «-¦»%>\n  Port 22\n',
    'search <%= $name «-¦»%>\nrotate\n',
    '<% $map.each |$pair| { -%>\n<%= $pair[0] «-¦»%>\n<% } -%>\n',
    'a=1<%# why «-¦»%>\nb=2\n',
    'name="<%= $name %>"<% if $on { «-¦»%>\n[extra]\n<% } %>\n',
    '<%= $list.join("\\n") «-¦»%>\nlast line\n',
    '<%= "a=${name}" «-¦»%>\n<%= "b=${port}" %>\n',
  ],
  [
    'run <%= $name -%>\n<% if $on { -%>\n --fast\n<% } %>\n',
    'hosts = <% $list.each |$x| { -%>\n<%= $x %>,<% } %>\n',
    'action(\n<% $map.each |$k, $v| { -%>\n  <%= $k %>="<%= $v %>"<% } -%>\n)\n',
    'wait <%= $port -%>\nms\n',
    'url=<%= $name -%>\n:<%= $port %>\n',
    "<%= epp('demo/part.epp') -%>\nport=1\n",
    '<%= $name -%>\nport=1\n',
    'OPTS="a=<%= $name -%>\nb=2"\n',
    '<% $list.each |$i, $x| { -%>\n<% if $i > 0 { %>,<% } -%>\nk=<%= $x -%>\n<% } %>\n',
    '<% if $on { -%>\na=<%= $name -%>\n<% } else { -%>\nb=<%= $name -%>\n<% } %>\n',
  ],
);

rule(
  'not-a-fact',
  [
    "<%= $«¦server_»facts['serverip'] %>",
    '<%= $::«¦server_»facts[serverversion] %>',
    "<%= $«facts['trusted']¦trusted»['certname'] %>",
    "<%= $«facts¦trusted».dig('certname') %>",
    "<%= $«facts¦trusted».get('«trusted.¦»extensions.pp_role') %>",
    "<%= «fact¦getvar»('server_facts.servername') %>",
    "<%= getvar('«facts.¦::»environment') %>",
    "<% $all = $«¦server_»facts %><%= $all['environment'] %>",
  ],
  ["<%= $facts['clientcert'] %><%= $facts['clientversion'] %><%= $facts['app']['environment'] %>"],
);

rule(
  'second-assignment',
  [
    '<% $a = 1; $«a¦b» = 2 %>',
    '<% unless $on { $«port¦other» = 1 } %>',
    '<% if $on { $a = 1 } «¦else {» $a = 2 «¦}» %>',
    "<% «$a = 0¦» case $name { 'x': { $a = 1 } default: { $a = 2 } } %>",
    '<% «$a = 0¦» if $on { $a = 1 } elsif $fast { $a = 2 } %>',
    '<% [$a, $b] = [1, 2]; [$c, $«a¦d»] = [3, 4] %>',
    '<% if $on { $a = 1 } «¦els»if $fast { $a = 2 } %>',
    '<% if $on { $a = 1 } else { $a = 2 } if $list.empty { $«a¦b» = 3 } %>',
    '<% $list.each |$x| { $«x¦y» = $x.strip } %>',
  ],
  [
    '<% if $on { $a = 1 } unless $on { $a = 2 } %>',
    '<% if $on { $a = 1 } if !$on { $a = 2 } %>',
    '<% if $port == 1 { $a = 1 } if $port == 2 { $a = 2 } %>',
    "<% if $on { $a = 1 } unless defined('$a') { $a = 2 } %>",
    '<% $list.each |$x| { if $on { if $fast { $a = 1; next() } } $a = 2 } %>',
  ],
);

rule(
  'lost-assignment',
  [
    '<% «$seen = false; $list.each |$x| { if $x == a { $seen = true } }¦$seen = a in $list» %><%= $seen %>',
    '<% $n = 0; $list.each |«¦$i, »$x| { $n = $«n¦i» + 1 %><%= $n %><% } %>',
  ],
  ['<% $list.each |$x| { $name = "${name}-${x}" %><%= $name %><% } %>'],
);

rule(
  'fails-on-puppet-8',
  [
    '<%= $name.«uriescape¦strip» %>',
    "<%= call('«uriescape¦strip»', $name) %>",
    '<%= $list.map |$x| { "${«uriescape¦strip»($x)}" }.join %>',
    '<%= parse«p¦j»son($name) %>',
    "<% «validate_legacy(String, 'validate_string', ¦assert_type(String, »$name) %>",
    "<% deprecation('old', 'Use new'«¦, false») %>",
  ],
  [],
);

test.each([
  ['URI.escape(args[0])', ['fails-on-puppet-8']],
  ['URI::DEFAULT_PARSER.escape(args[0]) # not URI.escape', []],
])("a module's own uriescape is judged by its Ruby: %s", (ruby, codes) => {
  expect(found('<%= uriescape($name) %>', { 'own/lib/puppet/parser/functions/uriescape.rb': ruby })).toEqual(codes);
});

test.each(['is_array($list)', "$map.has_key('a')", 'validate_string($name)'])('stdlib 9 removed %s', (call) => {
  expect(found(`<%= ${call} %>`)).toEqual(['unknown-function']);
});
