import { expect, test } from 'vitest';
import { parseTemplate } from '../../lib/syntax/parse.ts';
import { Source } from '../../lib/syntax/source.ts';
import { validateTemplate } from '../../lib/syntax/validate.ts';

function firstError(text, secret = false) {
  try {
    return validateTemplate(parseTemplate(new Source('t.epp', text, secret)))[0];
  } catch (error) {
    return error.toDiagnostic();
  }
}

test.each([
  ['<%= @port %>', 'write $port in place of @port'],
  ['<% if @ssl { %>a<% } %>', 'write $ssl in place of @ssl'],
  ['<% @names.each do |name| %>a<% end %>', 'write $names in place of @names'],
  ['<%= "${@port}" %>', 'write $port in place of @port'],
  ['<% $a = @port %>', 'write $port in place of @port'],
  ['<% if $ssl { %>a<% end %>\n', "no 'end'"],
  ['a\n<% end -%>\nb', "no 'end'"],
  ['<% if $ssl -%>\na\n<% end -%>\n', "Open the block with '{'"],
  ['<% if $ssl %><%= 1 %><% end %>', "Open the block with '{'"],
  ['<% if $ssl { %>a<% else %>b<% } %>', '<% } else { %>'],
  ['<% $names.each do |name| %>a<% end %>', "no 'do'"],
  ['<% $names.each { |$name| %>a<% } %>', 'before its brace'],
  ['<%-# note -%>\n<%= 1 %>\n', "'<%#-' in place of '<%-#'"],
  ['<%-# note -%>\n', "'<%#-' in place of '<%-#'"],
  ["a\n<% # note %>\nit's here\n", "The '#' on line 2"],
  ['<% # one %>\n# two %>\n<%= 1 %>', "The '#' on line 1"],
  ['<%= $port # note %>\nport\n', 'a tag of its own'],
  ['# header\n<%- | $port | -%>\n', 'must come before all text'],
  ['<%# header %>\n<%- | $port | -%>\n', "Write '-%>' to end a comment"],
  ['<%- Integer $port | -%>\n', "a '|' at each end"],
])('%j gets a hint', (text, hint) => {
  expect(firstError(text)).toMatchObject({ severity: 'error', hint: expect.stringContaining(hint) });
});

test.each([
  'root@example <%= ) %>',
  "<%= f('root@example' %>",
  '<% if $a { %>the end\n',
  '<% # a %>\n%>\n<%= ) %>',
  '<%\n# <%= $old %>\n) %>',
])('%j is blamed on no habit', (text) => {
  const { code, hint } = firstError(text);
  expect({ code, hint }).toEqual({ code: 'syntax', hint: undefined });
});

test('a hint quotes nothing of a secret source', () => {
  expect(JSON.stringify(firstError('<%= @hunter2 %>', true))).not.toContain('hunter2');
});
