import { afterEach, expect, test, vi } from 'vitest';
import { RubyTemplate } from '../../lib/ruby/erb.ts';
import { bothWays } from '../support/both-ways.ts';
import { randomErb } from '../support/random-erb.ts';
import { sandboxWith } from '../support/sandbox.ts';

afterEach(() => vi.restoreAllMocks());

const inserted = (lines) =>
  lines
    .trim()
    .split(/\n\s*/)
    .map((code) => `<%= ${code} %>`);

const DIRECT = [
  '',
  'a\n  <%- if @yes -%>\n  b <%= @count -%> \n  <%- end -%>\nc <%- 1 %> <%- 2 -%>',
  'a\r\n<% if @blank -%>\r\nb\r\n<%\r\nend\r\n-%>\r\n',
  '<%% a %> %%> <%# b\nc -%>\nd',
  '<% # hides the rest of the line %>a <%= 1 %>b\nc',
  '<% @rows.sort.map do |name, row| -%>\n<%= name %>:<%= row["port"] %>\n<% end -%>\n',
  '<% @hash.each_with_index do |(k, v), at| %><% next unless v %><%= [k, v, at] %><% end %>',
  '<% x = 1; @numbers.each { |n| x += n; y ||= n; x += y }; @list.each { |x| x = 0 } %><%= x %>',
  '<% for k, v in @hash %><%= k %><% end %><%= k %>',
  '<% case @count when String, nil %>a<% when 7 %>b<% else %>c<% end %>',
  '<% all = []; by = {}; @list.each { |x| all << x; by[x] ||= []; by[x].push(1) } %><%= all %><%= by %>',
  '<% @count = nil; @new = 1 %><%= [@count, @new, defined?(@count), defined?(@nothing)] %>',
  ...inserted(String.raw`
    [@facts['os']['family'], @odd_name, @missing, scope['::count'], scope.lookupvar('nothing')]
    [has_variable?('text'), has_variable?('nothing'), has_variable?('missing')]
    [@blank ? 1 : 2, :undef ? 1 : 2, @nothing == :undef, @secret ? 1 : 2]
    @list.include? 'a' and not @list.empty?
    [@negative / 2, @negative % 2, @count / -2, (@count * @ratio).round, @ratio, @huge, 1.0 / 3, 100000000000.0 * 1000000000]
    [@nested.join('-'), @nested.flatten.compact, @rows, @list.uniq.sort, @list[1..-2], @list[5, 1]]
    [@text.split(/[ ,]/), @spaced.split, 'a,,b,,'.split(','), @text.gsub(/(a)\b/, '<\1>'), @text =~ /BETA/i]
    [@accented, '~', 'Z'].sort.join
    ['%-4s|%3d' % ['a', 2], format('%s', nil), "#{@text[0, 2]}\t#", Array(@hash), Integer(@digits)]
    [@hash.select { |k| k == 'a' }, @hash.map { |pair| pair }, @rows.sort_by { |_, row| row['port'] }.map(&:first)]`),
];

const DECLINED = [
  '<%# coding: ascii %>a',
  '<% def twice(x) x * 2 end %>',
  '<% if false %><% a b c d, %><% end %>',
  '<% if false; x = next; end %>',
  '<% if false; /(/; end %>',
  '<% if false; @yes && @list.include? 1; end %>',
  '<% case 1 %> <% when 1 %><% end %>',
  '<% 1 # hides the end %>',
  '<% x = [1]; x.each { x.push(1) if x.size < 3 } %>',
  '<% x = []; x << x %><%= x %>',
  ...inserted(`
    @list.size -1
    @list.first [1]
    @list.size /2/ 1
    ?a
    not(@yes) || 1
    "#@text"
    @missing.size
    scope['missing']
    scope.call_function('upcase', ['a'])
    Time.now
    rand(2)
    @secret
    [@type].join
    @fallback == :default
    @accented.upcase
    @accented.length
    @list.sort_by { |x| x.size }
    [1, 'a'].sort
    @huge + 1
    999999999999999 * 999999999999999
    1 / 0
    @text =~ /(?<name>a)/
    @list.map { _1 }
    @list.dup.first << 'x'
    @hash['new'] = 1
    @list << 1`),
];

test('common ERB is rendered directly, as Ruby renders it', () => {
  const results = bothWays(DIRECT);
  expect(results.filter(({ direct, ruby }) => direct === undefined || direct !== ruby)).toEqual([]);
});

test('what is ambiguous, fails, has an effect or may differ is left to Ruby', () => {
  expect(bothWays(DECLINED).filter(({ direct }) => direct !== undefined)).toEqual([]);
});

test('a random template is declined, or gives what Ruby gives', () => {
  const templates = Array.from({ length: 2500 }, randomErb(1));
  const taken = bothWays(templates).filter(({ direct }) => direct !== undefined);
  expect(taken.filter(({ direct, ruby }) => direct !== ruby)).toEqual([]);
  expect(taken.length).toBeGreaterThan(300);
});

const SIMPLE = `inline_template('<%= ["a".upcase, scope["x"]].join %>')`;

/** What SIMPLE gives after some Ruby has run, and whether Ruby rendered it. */
function after(code) {
  const { puppet } = sandboxWith({ 'modules/own/templates/first.erb': `<% ${code} %>` });
  const inRuby = vi.spyOn(RubyTemplate.prototype, 'renderInRuby');
  const output = puppet(SIMPLE, `$x = 'b' $first = template('own/first.erb')`);
  const result = [output.code ?? output, inRuby.mock.calls.length > 1];
  expect(puppet(SIMPLE, `$x = 'b'`)).toBe('Ab');
  return result;
}

test.each([
  [`String.class_eval { def upcase = 'new' }`, 'newb'],
  ['String.alias_method(:upcase, :downcase)', 'ab'],
  ['String.remove_method(:upcase)', 'ruby-error'],
  ['Array.undef_method(:join)', 'ruby-error'],
  [`String.prepend(Module.new { def upcase = 'new' })`, 'newb'],
  [`late = Module.new; String.prepend(late); late.define_method(:upcase) { 'new' }`, 'newb'],
  [`def scope = { 'x' => 'new' }`, 'Anew'],
  [`Puppet::Parser::Scope.define_method(:[]) { |_| 'new' }`, 'Anew'],
  [`String.define_singleton_method(:===) { |_| false }`, 'Ab'],
  [`Integer.define_method(:to_ary) { [] }`, 'Ab'],
  [`self.class.const_set(:Array, Hash)`, 'Ab'],
  [`$, = '+'`, 'A+b'],
])('after %s, Ruby renders for the rest of the request', (code, expected) => {
  expect(after(code)).toEqual([expected, true]);
});

test.each([
  'String.class_eval { def shout = upcase }',
  'Hash.include(Module.new { def deep_thing = 1 })',
  'Class.new(Hash) { def each = 1 }; {}.extend(Module.new { def each = 1 })',
  'def helper = 1',
  `%w[cgi fileutils ipaddr openssl securerandom tempfile timeout].each { |name| require name }`,
])('after %s, templates are still rendered directly', (code) => {
  expect(after(code)).toEqual(['Ab', false]);
});

test('a template sees what the Ruby that called it has changed in place', () => {
  const { puppet } = sandboxWith({
    'modules/own/templates/inner.erb': '<%= @list.join %>',
    'modules/own/templates/a.erb': `<% @list << 2 %><%= scope.call_function('template', ['own/inner.erb']) %>`,
    'modules/own/templates/b.erb': `<% scope['list'] << 3 %><%= scope.call_function('template', ['own/inner.erb']) %>`,
  });
  expect(puppet(`template('own/a.erb', 'own/b.erb')`, '$list = [1]')).toBe('12123');
});

test.each([
  ['steps', '<% (1..999).each { (1..999).each { (1..999).each { 1 } } } %>'],
  ['steps', '<% a = [1]; (1..99).each { a = [a, a] }; a == a.dup %>'],
  ['outputLength', '<% (1..999).each do %>0123456789<% end %>'],
  ['stringLength', '<% a = "a"; (1..99).each { a += a } %>'],
])('a runaway template stops at the limit on %s', (limit, template) => {
  const { puppet } = sandboxWith({}, { steps: 100_000, outputLength: 5000, stringLength: 50_000 });
  expect(puppet(`inline_template('${template}')`)).toMatchObject({
    code: 'limit',
    message: expect.stringContaining(limit),
  });
});
