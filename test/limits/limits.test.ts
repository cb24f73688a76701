import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { createEpp } from '../../lib/index.ts';
import { DEFAULT_LIMITS } from '../../lib/values/limits.ts';
import { epp, folderWith, ROOT } from '../support/cli.ts';

const past = (name, value) => ({
  code: 'limit',
  message: expect.stringContaining(`the limit '${name}' is ${value}`),
  file: expect.any(String),
  line: expect.any(Number),
  column: expect.any(Number),
});

describe('each limit can be set', () => {
  test.each([
    ['sourceLength', 10, 'eleven long'],
    ['nesting', 3, '<%= [[[[1]]]] %>'],
    ['callDepth', 1, "<%= inline_epp('a') %>"],
    ['steps', 50, '<% Integer[1, 99].each |$i| { $i } %>'],
    ['milliseconds', 1, '<% Integer[1, 2000000].each |$i| { $i } %>'],
    ['memory', 1_000_000, '<% $x = Integer[1, 600000].map |$i| { [$i] } %>'],
    ['stringLength', 5, '<%= "abc${[100]}" %>'],
    ['collectionSize', 5, '<%= range(1, 6) %>'],
    ['integerDigits', 20, `<%= parsejson('${'9'.repeat(21)}') %>`],
    ['outputLength', 5, 'abcdef'],
    ['dataNesting', 2, "<%= parsejson('[[[1]]]') %>"],
  ])('%s', (name, value, source) => {
    expect(createEpp({ limits: { [name]: value } }).render({ source }).diagnostics).toMatchObject([past(name, value)]);
    expect(createEpp().render({ source }).diagnostics).toEqual([]);
  });

  test('factsSize', () => {
    const factsdir = folderWith({ 'web.json': '{"role": "web server"}' });
    const request = { source: '<%= $role %>', node: 'web' };
    const { diagnostics } = createEpp({ factsdir, limits: { factsSize: 10 } }).render(request);
    expect(diagnostics).toMatchObject([{ ...past('factsSize', 10), file: join(factsdir, 'web.json') }]);
    expect(createEpp({ factsdir }).render(request).output).toBe('web server');
  });

  test('aliasedValues', () => {
    const folder = folderWith({ 'hiera.yaml': 'version: 5', 'data/common.yaml': 'a: &a [1, 2]\nb: *a' });
    const options = { hieraConfig: join(folder, 'hiera.yaml') };
    const request = { source: "<%= lookup('b') %>" };
    const { diagnostics } = createEpp({ ...options, limits: { aliasedValues: 2 } }).render(request);
    expect(diagnostics).toMatchObject([{ ...past('aliasedValues', 2), line: 2 }]);
    expect(createEpp(options).render(request).output).toBe('[1, 2]');
  });

  test('and raised', () => {
    const source = `<%= parsejson('${'['.repeat(150)}${']'.repeat(150)}').stdlib::to_json.size %>`;
    expect(createEpp({ limits: { dataNesting: 150 } }).render({ source }).output).toBe('300');
  });

  test('with --limit, more than once', () => {
    const flags = ['--limit', 'outputLength=3', '--limit', 'steps=900'];
    const { status, stderr } = epp(['render', '-e', 'abcd', ...flags]);
    expect(status).toBe(1);
    expect(stderr).toContain("the limit 'outputLength' is 3");
  });
});

describe('a bad limit is refused', () => {
  test.each([0, -1, 1.5, Number.NaN, Number.POSITIVE_INFINITY, '5', null])('%s', (steps) => {
    expect(() => createEpp({ limits: { steps } })).toThrow("The limit 'steps' must be a whole number");
  });

  test('by its name', () => {
    expect(() => createEpp({ limits: { step: 5 } })).toThrow("There is no limit 'step'");
  });

  test('on the command line', () => {
    const { status, stderr } = epp(['batch', '--limit', 'milliseconds=5s']);
    expect(status).not.toBe(0);
    expect(stderr).toContain("The limit 'milliseconds' must be a whole number");
  });
});

test('an overflow of the stack has a place', () => {
  const source = '<% $deep = Integer[1, 99999].reduce([]) |$m, $i| { [$m] } %>\n<%= $deep %>';
  expect(createEpp().render({ source }).diagnostics).toMatchObject([{ ...past('stack', 'fixed'), line: 2 }]);
});

test.each(['render', 'lint', 'dump'])('%s survives a nesting limit that the stack cannot hold', (action) => {
  const source = `<%= ${'['.repeat(50_000)}${']'.repeat(50_000)} %>`;
  const { diagnostics } = createEpp({ limits: { nesting: 1_000_000 } })[action]({ source });
  expect(diagnostics).toMatchObject([past('stack', 'fixed')]);
});

test('garbage does not count as memory', () => {
  const source = '<% $a = range(1, 100000) Integer[1, 100].each |$i| { $b = $a + [$i] } %>';
  expect(createEpp({ limits: { memory: 20_000_000 } }).render({ source }).diagnostics).toEqual([]);
});

describe('real use is well inside the defaults', () => {
  test('1,000 elsif branches', () => {
    const branches = Array.from({ length: 1000 }, (_, at) => `<% } elsif $n == ${at + 1} { %>${at + 1}`);
    const source = `<% |$n| %><% if $n == 0 { %>0${branches.join('')}<% } %>`;
    const library = createEpp();
    expect(library.render({ source, values: { n: 1000 } }).output).toBe('1000');
    expect(library.lint({ source }).ok).toBe(true);
    expect(library.dump({ source, format: 'pn' }).ok).toBe(true);
  });

  test.each([
    '<% Integer[1, 100000].each |$i| { %>host<%= $i %>\n<% } %>',
    '<%= Integer[1, 100000].reduce("") |$m, $i| { "${m}host${i}\\n" } %>',
  ])('100,000 rows: %s', (source) => {
    const { output } = createEpp().render({ source });
    expect(output.split('\n')).toHaveLength(100_001);
  });
});

test('the manual gives every default', () => {
  const manual = readFileSync(join(ROOT, 'docs/limits.md'), 'utf8');
  for (const [name, value] of Object.entries(DEFAULT_LIMITS)) {
    expect(manual).toMatch(new RegExp(`\\| \`${name}\` +\\| +${value.toLocaleString('en')} `));
  }
});
