import { chmodSync, lstatSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { parseArguments } from '../../lib/cli/flags/arguments.ts';
import { fixAll } from '../../lib/cli/lint/fix.ts';
import { lintAll } from '../../lib/cli/lint/lint-all.ts';
import { sarifOf } from '../../lib/cli/lint/sarif.ts';
import { command } from '../../lib/cli/lint.ts';
import { folderWith, ROOT } from '../support/cli.ts';

const streams = vi.hoisted(() => ({ stdout: '', stderr: '' }));
vi.mock('../../lib/cli/output/streams.ts', () => ({
  print: (text) => (streams.stdout += text),
  printError: (text) => (streams.stderr += text),
}));
afterEach(() => process.chdir(ROOT));

function lint(cwd, ...words) {
  Object.assign(streams, { stdout: '', stderr: '' });
  process.chdir(cwd);
  return { status: command.run(parseArguments(words, command.flags)), ...streams };
}

const json = (cwd, ...words) => JSON.parse(lint(cwd, '--format', 'json', ...words).stdout);
const read = (file) => readFileSync(file, 'utf8');
const BASELINE = '.epp-lint-baseline.json';
const OLD = "<%= $facts['fqdn'] %>\n";
const NEW = "<%= $facts['networking']['fqdn'] %>\n";

describe('--fix', () => {
  test('keeps all else about the file, and exits by what remains', () => {
    const around = (line) => `é😀\n${line}`.replaceAll('\n', '\r\n');
    const folder = folderWith({ 'real.txt': around(OLD) });
    chmodSync(join(folder, 'real.txt'), 0o750);
    for (const name of ['a.epp', 'b.epp']) symlinkSync('real.txt', join(folder, name));
    expect(lint(folder, 'a.epp').stdout).toContain('--fix can repair 1 finding in 1 file');
    expect(lint(folder, '--format', 'json').stdout).not.toMatch(/repair|sourceText/);
    expect(lint(folder, '--fix', '--fail-on', 'warning')).toEqual({
      status: 0,
      stdout: 'Linted 2 templates: no findings\nFixed 1 finding in 1 file\n',
      stderr: 'notice: Fixed legacy-fact at a.epp:2\n',
    });
    expect(read('real.txt')).toBe(around(NEW));
    expect(lstatSync('a.epp').isSymbolicLink()).toBe(true);
    expect(statSync('real.txt').mode & 0o777).toBe(0o750);
  });

  test('goes on past the most findings that one pass gives', () => {
    expect(json(folderWith({ 'a.epp': OLD.repeat(150) }), '--fix')).toMatchObject({ fixed: 150, diagnostics: [] });
  });

  test('leaves what is ignored, switched off, accepted, or not plain UTF-8', () => {
    const files = {
      '.epp-lint.yaml': 'ignore: [ignored.epp]',
      'ignored.epp': OLD,
      'off.epp': `<%# epp-lint disable-file -%>\n${OLD}`,
      'accepted.epp': OLD,
      'bom.epp': `\ufeff${OLD}`,
    };
    const folder = folderWith(files);
    lint(folder, '--write-baseline');
    files['accepted.epp'] += OLD;
    writeFileSync('accepted.epp', files['accepted.epp']);
    expect(json(folder, '--fix').fixed).toBe(0);
    for (const [name, text] of Object.entries(files)) expect(read(name)).toBe(text);
  });

  test('leaves a file that changed meanwhile', () => {
    process.chdir(folderWith({ 'a.epp': OLD }));
    const { fixed } = fixAll(() => {
      const outcome = lintAll(parseArguments([], command.flags));
      writeFileSync('a.epp', `edited ${OLD}`);
      return outcome;
    });
    expect([fixed, read('a.epp')]).toEqual([[], `edited ${OLD}`]);
    expect(streams.stderr).toContain('a.epp was not fixed: it changed');
  });
});

test('the text form sums notices up, unless asked to list them', () => {
  const folder = folderWith({ 'a.epp': '<% if true { %>\nx\n<% } %>\n' });
  expect(lint(folder).stderr).toBe('notice[blank-line]: 2 findings in 1 file (--notices lists them)\n');
  expect(lint(folder, '--notices').stderr.match(/--> a\.epp/g)).toHaveLength(2);
  expect(json(folder).diagnostics).toHaveLength(2);
});

describe('a baseline', () => {
  function adopted() {
    const folder = folderWith({ 'sub/a.epp': OLD, 'b.epp': OLD });
    expect(lint(folder, '--write-baseline', '--fail-on', 'warning').status).toBe(0);
    return folder;
  }

  test('of version 1 is written and read as documented', () => {
    const folder = adopted();
    const entry = { 'legacy-fact': ['05f165c4e0e26df2'] };
    expect(read(BASELINE)).toBe(
      `${JSON.stringify({ version: 1, files: { 'b.epp': entry, 'sub/a.epp': entry } }, null, 2)}\n`,
    );
    writeFileSync(BASELINE, `\ufeff${read(BASELINE).replaceAll('\n', '\r\n')}`);
    expect(lint(folder).stdout).toBe('Linted 2 templates: no findings\nBaseline: 2 findings hidden, 0 gone\n');
    expect(json(folder, '--no-baseline').warnings).toBe(2);
  });

  test('survives moves, CRLF and another folder, but a second equal finding is new', () => {
    const folder = adopted();
    writeFileSync('sub/a.epp', `top\n  ${OLD}`.replaceAll('\n', '\r\n'));
    expect(json(join(folder, 'sub'))).toMatchObject({ baseline: { hidden: 1, gone: 0 }, diagnostics: [] });
    writeFileSync('a.epp', OLD + OLD);
    expect(json(folder).diagnostics).toMatchObject([{ file: 'sub/a.epp', line: 2 }]);
  });

  test('keeps the entries that a run cannot speak for', () => {
    const folder = adopted();
    const before = read(BASELINE);
    lint(folder, 'b.epp', '--write-baseline');
    lint(folder, '--disable', 'legacy-fact', '--write-baseline');
    writeFileSync('b.epp', '<% if { %>');
    expect(lint(folder, '--write-baseline').status).toBe(1);
    expect(read(BASELINE)).toBe(before);
  });

  test('counts and drops what is gone', () => {
    const folder = adopted();
    writeFileSync('b.epp', NEW);
    rmSync('sub/a.epp');
    expect(json(folder).baseline).toEqual({ hidden: 0, gone: 2 });
    lint(folder, '--write-baseline');
    expect(JSON.parse(read(BASELINE)).files).toEqual({});
  });

  test('can be named, and must be where it will be found otherwise', () => {
    const folder = folderWith({ 'a.epp': OLD, 'ci/.keep': '' });
    expect(() => lint(folder, '--baseline', 'ci/b.json')).toThrow('There is no baseline');
    expect(() => lint(join(folder, 'ci'), '..', '--write-baseline')).toThrow('would not be found');
    lint(folder, '--baseline', 'ci/b.json', '--write-baseline');
    expect(json(join(folder, 'ci'), '..', '--baseline', 'b.json').warnings).toBe(0);
  });

  test.each([
    ['', 'it is not JSON'],
    ['{\n<<<<<<< HEAD\n', 'a merge conflict'],
    ['[]', 'it must be an object'],
    ['{"version": 2}', 'has version 2, but this eppic reads version 1'],
    ['{"version": 1, "files": {"a.epp": {"c": [1]}}}', "'c' of 'a.epp' must be a list"],
  ])('is refused for %j', (text, message) => {
    const folder = folderWith({ [BASELINE]: text, 'a.epp': '' });
    expect(() => lint(folder)).toThrow(message);
    expect(() => lint(folder, '--write-baseline')).toThrow(message);
  });
});

test('--allow-empty gives an empty result in every form', () => {
  const folder = folderWith({ 'a.erb': '' });
  expect(lint(folder, '--allow-empty')).toEqual({ status: 0, stdout: 'Linted 0 templates: no findings\n', stderr: '' });
  expect(json(folder, '--allow-empty')).toMatchObject({ templates: 0, diagnostics: [] });
  expect(JSON.parse(lint(folder, '--allow-empty', '--format', 'sarif').stdout).runs[0].results).toEqual([]);
  expect(() => lint(folder, '--allow-empty', 'missing')).toThrow('There is no file');
});

describe('SARIF', () => {
  const runOf = (finding) => sarifOf([{ severity: 'error', code: 'c', file: 'a', message: 'm', ...finding }]).runs[0];

  test('has no single brace in any message string, and no link', () => {
    const run = runOf({ message: '${a} {{', hint: 'Array[Array[String]]($x) [1]' });
    expect(run.results[0].message.text).toBe('${{a}} {{{{\nArray\\[Array\\[String\\]\\]($x) [1]');
    const strings = run.tool.driver.rules.flatMap((rule) =>
      [rule.shortDescription, rule.fullDescription, rule.help].flatMap(Object.values),
    );
    expect(strings.filter((text) => /[{}]/.test(text.replace(/\{\{|\}\}/g, '')))).toEqual([]);
  });

  test('gives a file outside the root an absolute URI, and says when a file was not read', () => {
    const { results, invocations } = runOf({ file: '../a b.epp', code: 'unreadable' });
    const { artifactLocation } = results[0].locations[0].physicalLocation;
    expect(artifactLocation).toEqual({ uri: expect.stringMatching(/^file:\/\/\/.*a%20b\.epp$/) });
    expect(invocations).toEqual([{ executionSuccessful: false }]);
  });
});

test('a module with only ERB has no templates, unless a call of its is wrong', () => {
  const module = (name) =>
    folderWith({ 'm/templates/a.erb': '', 'm/manifests/init.pp': `class m { notice(template('m/${name}.erb')) }` });
  expect(() => lint(module('a'))).toThrow('There are no .epp files');
  expect(lint(module('a'), '--allow-empty').status).toBe(0);
  expect([lint(module('b')).status, lint(module('b'), '--allow-empty').status]).toEqual([1, 1]);
});
