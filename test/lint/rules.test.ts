import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { lintWith } from '../../lib/engine/lint.ts';
import { lintAlone } from '../../lib/lint/lint.ts';
import { RULES } from '../../lib/lint/rules.ts';
import { Source } from '../../lib/syntax/source.ts';
import { PAGE, rulesPage } from '../../scripts/lint-rules.ts';
import { codes, engineWith, lint } from './support.ts';

test.each(RULES.filter((rule) => !rule.examplesAreManifests))(
  'the examples of $code',
  ({ code, wrong, right, given }) => {
    expect(lint(wrong, given)).toContainEqual(expect.objectContaining({ code, hint: expect.any(String) }));
    expect(lint(right, given)).toEqual([]);
  },
);

test('no two rules share a code', () => {
  expect(new Set(RULES.map(({ code }) => code)).size).toBe(RULES.length);
});

test('docs/lint-rules.md is what scripts/lint-rules.ts writes', () => {
  expect(readFileSync(PAGE, 'utf8')).toBe(rulesPage());
});

test('findings come in source order, and only an error fails', () => {
  const engine = engineWith();
  const source = '<%- | $spare | -%>\n<%= $missing %><%= upcase() %>';
  const { ok, diagnostics } = lintWith(engine, { source });
  expect(diagnostics.map(({ code }) => code)).toEqual(['unused-parameter', 'unknown-variable', 'wrong-arguments']);
  expect(ok).toBe(false);
  expect(lintWith(engine, { source }, { disabled: ['wrong-arguments'] }).ok).toBe(true);
  expect(engine.validate({ source }).diagnostics).toEqual([]);
});

test.each(['<%= $a', '<%- | $a, $a | -%><%= $b %>'])(
  "an invalid template gets validation's findings alone: %s",
  (source) => {
    const { diagnostics } = engineWith().validate({ source });
    expect(diagnostics).not.toEqual([]);
    expect(lintWith(engineWith(), { source }).diagnostics).toEqual(diagnostics);
    expect(lintAlone(new Source('inline template', source))).toEqual(diagnostics);
  },
);

test('without modules, only what needs none is said', () => {
  const source = "<%- | A::B $x | -%><%= [$x, jion(), epp('a/b.epp'), $a::b, upcase(), $y].join %>";
  expect(lintAlone(new Source('t', source)).map(({ code }) => code)).toEqual(['wrong-arguments', 'unknown-variable']);
});

test('no rule crashes on a recorded case, or finds an error in the names of one that Puppet rendered', () => {
  const folder = new URL('../recorded/', import.meta.url);
  const engine = engineWith();
  const cases = readdirSync(folder)
    .filter((name) => name.endsWith('.jsonl'))
    .flatMap((name) => readFileSync(new URL(name, folder), 'utf8').trim().split('\n'))
    .map((line) => JSON.parse(line))
    .filter(({ source }) => source !== undefined);
  const faults = cases.filter(({ source, action = 'render', expect: { output } }) =>
    lintWith(engine, { source }).diagnostics.some(
      ({ code }) => code === 'internal' || (code === 'wrong-arguments' && action === 'render' && output !== undefined),
    ),
  );
  expect(cases.length).toBeGreaterThan(1000);
  expect(faults).toEqual([]);
});

const A = '<%= $a %>';
test.each([
  [`${A}<%# epp-lint disable-line unknown-variable %>\n${A}`, [3]],
  [`<%# epp-lint disable-next-line unknown-variable -%>\n${A}\n${A}`, [4]],
  [`  <%#- epp-lint disable-next-line unused-parameter, unknown-variable -- a custom fact -%>\n${A}`, []],
  [`<%# epp-lint disable-next-line-%>\r\n${A}`, []],
  [`${A}\n<%# epp-lint disable-file unknown-variable -%>\n${A}`, []],
  ['<%= $a /* epp-lint disable-line unknown-variable */ %>', []],
  ['<%-\n# epp-lint disable-next-line unknown-variable\nnotice($a)\nnotice($a) # epp-lint disable-line\n-%>', []],
  [`<%# epp-lint disable-next-line unused-parameter -%>\n${A}`, [3]],
  [`# epp-lint disable-file\n${A}`, [3]],
  [`<%= '# epp-lint disable-file ' %>\n${A}`, [3]],
  [`<%%# epp-lint disable-file %%>\n${A}`, [3]],
  [`<%= 1 %>text<%# epp-lint disable-next-line -%>\n${A}`, []],
])('a comment switches off the lines that it names: %j', (body, lines) => {
  expect(lint(`<%- | | -%>\n${body}`).map(({ line }) => line)).toEqual(lines);
});

test('a faulty comment is reported, and switches nothing off', () => {
  expect(lint('<%# epp-lint disable-file unknown-varaible -%>\nx')).toMatchObject([
    { code: 'unknown-rule', column: 27, hint: "Did you mean 'unknown-variable'?" },
  ]);
  expect(codes(`<%- | | -%><%# epp-lint disable %>${A}`)).toEqual(['unknown-rule', 'unknown-variable']);
});
