import { expect, test } from 'vitest';
import { lintWith } from '../../lib/engine/lint.ts';
import { repaired } from '../../lib/lint/repair.ts';
import { RULES } from '../../lib/lint/rules.ts';
import { engineWith, lint } from './support.ts';

function fixed(source, given) {
  const subject = { source, name: '/modules/demo/templates/subject.epp' };
  return repaired(source, lintWith(engineWith(given), subject, { repairs: true }).diagnostics).text;
}

test.each(RULES.filter(({ fixes }) => fixes))('the wrong example of $code becomes clean', ({ wrong, given }) => {
  expect(lint(fixed(wrong, given), given)).toEqual([]);
});

test('a finding carries its repair only on request', () => {
  expect(Object.keys(lint("<%= $facts['fqdn'] %>")[0])).not.toContain('repair');
});

test.each([
  ['$facts[osfamily]', "$facts['os']['family']"],
  ['$::osfamily.upcase', "$facts['os']['family'].upcase"],
  ['$osfamily', "$facts['os']['family']"],
  ['"a $::fqdn[0]"', `"a \${facts['networking']['fqdn']}[0]"`],
  ['"${::fqdn}"', `"\${facts['networking']['fqdn']}"`],
  ['"${$::fqdn}"', `"\${$facts['networking']['fqdn']}"`],
  ['"${osfamily.upcase}"', `"\${facts['os']['family'].upcase}"`],
  [
    '@("E")\n  a $::fqdn ${osfamily}\n  | E\n',
    `@("E")\n  a \${facts['networking']['fqdn']} \${facts['os']['family']}\n  | E\n`,
  ],
  ["fact('fqdn')", "fact('networking.fqdn')"],
  ["getvar('::fqdn')", "getvar('facts.networking.fqdn')"],
  ["$facts.get('fqdn', 'x')", "$facts.get('networking.fqdn', 'x')"],
  ["$facts.dig('fqdn')", "$facts.dig('networking', 'fqdn')"],
  ['"#{ $kernel }s"', '"${kernel}s"'],
])('repairs %j', (before, after) => {
  expect(fixed(`<%- | | -%><%= ${before} %>`)).toBe(`<%- | | -%><%= ${after} %>`);
});

test.each([
  "<%= $facts['memorysize_mb'] %>",
  "<%= $facts['lsbdistcodename'] %>",
  "<%= $facts['ipaddress_eth1'] %>",
  "<%= $facts['swapsize'] %>",
  '<%= $osfamily %>',
  '<%- | | -%><%= $domain %>',
  '<%- | $tag | -%><%= "${tag} #{tag} #{@tag} #{$tag.length}" %>',
  '<% if true { %>\nx\n<% } %>\n',
])('leaves %j', (source) => {
  expect(lint(source)).not.toEqual([]);
  expect(fixed(source)).toBe(source);
});

test('skips a repair that overlaps another or breaks the template, and keeps line endings', () => {
  const findings = [
    [4, 5, '2'],
    [4, 6, '3'],
    [10, 10, '<% {'],
    [12, 12, '\nb'],
  ].map(([start, end, text]) => ({ repair: [{ start, end, text }] }));
  expect(repaired('<%= 1 %>\r\naa\r\n', findings)).toEqual({
    text: '<%= 2 %>\r\naa\r\nb\r\n',
    applied: [findings[0], findings[3]],
  });
});
