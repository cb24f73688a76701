import { describe, expect, test } from 'vitest';
import { createEpp } from '../../lib/index.ts';
import { FIXTURE_FACTS, FIXTURE_MODULES } from '../../scripts/puppet.ts';

const options = { modulepath: [FIXTURE_MODULES], factsdir: FIXTURE_FACTS };
const epp = createEpp(options);
const errorOf = (source, more = {}) => epp.render({ source, node: 'web01.example.com', ...more }).diagnostics.at(-1);

test.each([
  ['<% $servers = [] %><%= $severs %>', 'unknown-variable', "'$servers'"],
  ['<%= $::kernle %>', 'unknown-variable', "'$::kernel'"],
  ["<%= 'a'.upcse %>", 'unknown-function', "'upcase'"],
  ['<%= demo::factorail(1) %>', 'unknown-function', "'demo::factorial'"],
  ["<%= epp('demo/listen', {prot => 1}) %>", 'unknown-parameter', "'$port'"],
  ["<%= epp('demo/greting') %>", 'unknown-template', "'demo/greeting.epp'"],
  ["<%= epp('dmeo/greeting') %>", 'unknown-template', "'demo'"],
  ["<%= epp('demo/templates/greeting.epp') %>", 'unknown-template', "'demo/greeting.epp'"],
  ['<%= 1 =~ Demo::Prot %>', 'unknown-type', "'Demo::Port'"],
])('%s suggests the nearest name', (source, code, suggestion) => {
  expect(errorOf(source)).toMatchObject({ code, hint: expect.stringContaining(`Did you mean ${suggestion}?`) });
});

test('nothing is suggested when nothing is near', () => {
  expect(errorOf('<%= $zzzzzzzz %>').hint).toBeUndefined();
});

test('a mismatch names the path to the wrong element', () => {
  const values = { rows: [{ port: 1 }, { port: 'x' }] };
  expect(errorOf('<%| Array[Struct[{port => Integer}]] $rows |%>', { values }).message).toContain("[1]['port']");
});

test('a failure in a nested template has its place there, and the calls that led to it', () => {
  expect(errorOf('\n <%= inline_epp("<%= epp(\'demo/open\') %>") %>')).toMatchObject({
    file: expect.stringMatching(/demo\/templates\/open.epp$/),
    trace: [
      { line: 1, column: 5 },
      { line: 2, column: 6 },
    ],
  });
});

test('no message quotes a line of the values', () => {
  const error = errorOf('x', { values: "{password => Sensitive('hunter2'), port => $nope}" });
  expect(error).toMatchObject({ code: 'unknown-variable', file: 'values', column: 44 });
  expect(JSON.stringify(error)).not.toContain('hunter2');
});

describe('lenient settings', () => {
  const source = "<%= [$nope, $nope, '1' + 1, {a => 1, a => 2}] %>";

  test('warn once and carry on', () => {
    const answer = createEpp({ ...options, strict: 'warning', strictVariables: false }).render({ source });
    expect(answer.output).toBe('[, , 2, {a => 2}]');
    expect(answer.diagnostics.map(({ code }) => code)).toEqual(['unknown-variable', 'numeric-string']);
  });

  test('say nothing when off', () => {
    expect(createEpp({ strict: 'off', strictVariables: false }).render({ source }).diagnostics).toEqual([]);
  });
});

test('validate and dump answer through the library', () => {
  expect(epp.validate({ template: 'demo/broken.epp' })).toMatchObject({ ok: false, diagnostics: [{ line: 2 }] });
  expect(epp.validate({ source: '<%= $unknown %>' })).toEqual({ ok: true, sensitive: false, diagnostics: [] });
  expect(epp.dump({ source: '<% 1 %>a', format: 'pn' }).ok).toBe(false);
  expect(epp.dump({ source: 'a', format: 'pn' }).output).toBe('(lambda {:body [(epp (render-s "a"))]})');
});
