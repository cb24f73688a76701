import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { epp, folderWith } from '../support/cli.ts';

const renderTo = (cwd, path, source) => epp(['render', '-e', source, '--output', path], { cwd });

test('--output gets the exact bytes', () => {
  const cwd = folderWith({});
  expect(renderTo(cwd, 'out', 'é\r\nend')).toEqual({ status: 0, stdout: '', stderr: '' });
  expect(readFileSync(`${cwd}/out`, 'utf8')).toBe('é\r\nend');
  expect(renderTo(cwd, '-', 'end').stdout).toBe('end');
});

test('a file is replaced whole, through a link, and keeps its permissions', () => {
  const cwd = folderWith({ out: 'old' });
  chmodSync(`${cwd}/out`, 0o640);
  symlinkSync('out', `${cwd}/link`);
  const before = statSync(`${cwd}/out`);
  renderTo(cwd, 'link', 'new');
  expect(readFileSync(`${cwd}/out`, 'utf8')).toBe('new');
  expect(statSync(`${cwd}/out`).mode).toBe(before.mode);
  expect(statSync(`${cwd}/out`).ino).not.toBe(before.ino);
  expect(lstatSync(`${cwd}/link`).isSymbolicLink()).toBe(true);
  expect(readdirSync(cwd).sort()).toEqual(['link', 'out']);
});

test('a new file that holds a secret is for its owner alone', () => {
  const cwd = folderWith({});
  renderTo(cwd, 'out', '<%= Sensitive(x) %>');
  expect(statSync(`${cwd}/out`).mode & 0o777).toBe(0o600);
});

test('a failure leaves the file as it was', () => {
  const cwd = folderWith({ out: 'old' });
  expect(renderTo(cwd, 'out', 'new<% fail(no) %>').status).toBe(1);
  expect(readFileSync(`${cwd}/out`, 'utf8')).toBe('old');
});

test.each([
  ['nowhere/out', 'no such file or folder'],
  ['.', 'it is a folder'],
])("says why it can't write %s", (path, cause) => {
  expect(renderTo(folderWith({}), path, 'x')).toMatchObject({ status: 1, stderr: expect.stringContaining(cause) });
});
