import { describe, expect, test } from 'vitest';
import { epp, FIXTURES, folderWith } from '../support/cli.ts';

const render = (...args) => epp(['render', ...FIXTURES, ...args]);

test("renders a module's template", () => {
  expect(render('demo/listen.epp', '--values', '{port => 2222}')).toEqual({
    status: 0,
    stdout: 'port 2222\n',
    stderr: '',
  });
});

test("lays --facts over the node's, and keeps floats and big integers", () => {
  const cwd = folderWith({ 'extra.yaml': 'kernel: BSD\n' });
  const source = '<%= [$kernel, $load_averages, $counters, $trusted[hostname]] %>';
  const { stdout } = epp(['render', ...FIXTURES, '--node', 'web01.example.com', '--facts', 'extra.yaml'], {
    cwd,
    input: source,
  });
  expect(stdout).toBe('[BSD, {5m => 2.0, 1m => 0.25}, {10 => 9007199254740993, 2 => 2}, web01]\n');
});

test('renders a file, with --values over --values_file', () => {
  const cwd = folderWith({ 't.epp': '<%= $a %> <%= $b %>\n', 'v.json': '{"a": 1.0, "b": 2}' });
  expect(epp(['render', 't.epp', '--values_file', 'v.json', '--values', '{b => 3}'], { cwd }).stdout).toBe('1.0 3\n');
});

describe('a failure prints nothing on standard output', () => {
  test.each([
    [['demo/lisen.epp'], /no template 'demo\/lisen.epp'\n.*Did you mean 'demo\/listen.epp'/],
    [['demo/listen.epp', '--node', 'web1.example.com'], /no facts for 'web1.example.com'\n.*'web01.example.com'/],
    [['demo/broken.epp'], /demo\/templates\/broken.epp:2:\d+\n2 \| <% if \$broken == \] \{ %>\n {2}\| +\^\n/],
    [
      ['demo/listen.epp', '--values', '{port => x}'],
      /Parameter \$port .*Demo::Port.*\n.*listen.epp:1:18\n1 \| <%- .*\n {2}\| {18}\^/,
    ],
    [['-e', "<%= epp('demo/open') %>"], /no variable \$visitor\n.*open.epp:1:5\n.*called from -e:1:5/s],
    [['--valeus', '{}'], /Did you mean '--values'/],
  ])('%j', (args, message) => {
    const { status, stdout, stderr } = render(...args);
    expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
    expect(stderr).toMatch(message);
  });
});

test('says where it looked for a module that it did not find', () => {
  const cwd = folderWith({ 'modules/m/templates/t.epp': '', 'folder/t.epp': '' });
  const said = (name, modulepath) => epp(['render', name, '--modulepath', modulepath], { cwd }).stderr;
  expect(said('m/t.epp', 'moduls')).toMatch(/looked for in \S+moduls\. .*--modulepath or --environmentpath/);
  for (const name of ['m/other.epp', 'folder/other.epp', 'other.epp']) {
    expect(said(name, 'modules')).toMatch(/^error\[unknown-template/);
  }
});

test.each(['port=22', '{"port": 22}', 'port => 22'])('shows how to write --values %s', (values) => {
  const { status, stderr } = render('demo/listen.epp', '--values', values);
  expect([status, stderr]).toEqual([1, expect.stringContaining('hint: Values are a Puppet hash')]);
});
