import { expect, test } from 'vitest';
import { writeJson } from '../../lib/formats/json/write.ts';
import { checkedNodeName, readReports } from '../../lib/service/facts/reports.ts';
import { parseTimestamp } from '../../lib/service/facts/timestamps.ts';
import { epp, folderWith } from '../support/cli.ts';

const TIME = '2025-01-31T09:30:00.123Z';
const LATER = '2025-01-31T09:30:05.000Z';
const read = (text) =>
  readReports(Buffer.from(text), 'input').map((report) => ({ ...report, facts: writeJson(report.facts) }));

test.each([
  ['puppet facts find', `{"name":"Web","values":{"x":2.0},"timestamp":"${TIME}","expiration":"${LATER}"}`],
  [
    "the server's cache",
    '--- !ruby/object:Puppet::Node::Facts\nname: web\nvalues:\n  x: 2.0\ntimestamp: 2025-01-31 10:30:00.123456789 +01:00\n',
  ],
  ['an inventory', `[{"certname":"web","timestamp":"${TIME}","environment":"e","facts":{"x":2.0},"trusted":{}}]`],
  [
    'a factset',
    `{"certname":"web","timestamp":"${LATER}","producer_timestamp":"${TIME}","producer":null,"hash":"0a",
      "facts":{"href":"/pdb","data":[{"name":"x","value":2.0}]}}`,
  ],
  [
    'the wire format',
    `{"certname":"web","environment":"e","producer_timestamp":"${TIME}","values":{"x":2.0},"package_inventory":[]}`,
  ],
])('reads %s', (_shape, text) => {
  expect(read(text)).toEqual([{ node: 'web', facts: '{"x":2.0}', reportedAt: Date.parse(TIME), wrapped: true }]);
});

test.each([
  ['{"networking":{"fqdn":"Host.example"}}', 'host.example'],
  ['{"networking":{"fqdn":"host"},"clientcert":"cert"}', 'cert'],
  ['{"name":"a","values":{"x":1},"kernel":"Linux"}', undefined],
  ['{"certname":"a","facts":{"x":1},"kernel":"Linux"}', undefined],
  ['{"name":"a","values":[1]}', undefined],
  ['{"name":"a","facts":{"x":1}}', undefined],
  ['{"values":{"x":1}}', undefined],
  ['{}', undefined],
])('takes %s as bare facts', (facts, node) => {
  expect(read(facts)).toEqual([{ node, facts }]);
});

test('keeps a fact called data in an inventory', () => {
  expect(read('[{"certname":"a","facts":{"data":[1],"x":1}}]')[0].facts).toBe('{"data":[1],"x":1}');
});

test.each([
  ['', /input must hold a hash of facts/],
  ['[1]', /Entry 1 of input must be a hash/],
  ['[{"certname":"a","facts":{}},{"certname":"a","name":"os","value":1}]', /Entry 2 of input needs/],
  ['{"certname":"a","facts":{"href":"/pdb"}}', /links to its facts/],
  ['{"certname":"a","facts":{"href":"/pdb","data":[{"name":"x"}]}}', /fact 1 needs/],
  ['{"name":"a","values":{},"timestamp":"2025-02-30T00:00:00Z"}', /not a time/],
  ['{"eppicFactsFormat":2,"name":"a","values":{}}', /this version cannot read/],
])('refuses %j', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test.each(['2025-01-31 09:30:00.123999999 Z', '2025-01-31 04:00:00.123 -0530', '2025-01-31 09:30:00.123'])(
  'reads the time %s',
  (text) => expect(parseTimestamp(text)).toBe(Date.parse(TIME)),
);

test('checks node names, and lowers their case', () => {
  expect(checkedNodeName('Web-01.example.com')).toBe('web-01.example.com');
  for (const name of ['', '.a', 'a/b', 'a b', 'a\n', 'a'.repeat(256)]) {
    expect(() => checkedNodeName(name)).toThrow(/is not a node name/);
  }
});

test('--facts picks a node from an export, and --factsdir unwraps its files', () => {
  const cwd = folderWith({
    'all.json': '[{"certname":"web","facts":{"x":1}},{"certname":"db","facts":{"x":2}}]',
    'cache/web.yaml': '--- !ruby/object:Puppet::Node::Facts\nname: web\nvalues:\n  x: 3\n',
  });
  const render = (...flags) => epp(['render', '-e', '<%= $facts[x] %>', ...flags], { cwd });
  expect(render('--facts', 'all.json', '--node', 'DB').stdout.trim()).toBe('2');
  expect(render('--factsdir', 'cache', '--node', 'web').stdout.trim()).toBe('3');
  expect(render('--facts', 'all.json')).toMatchObject({ status: 1, stderr: expect.stringContaining('--node') });
  expect(render('--facts', 'all.json', '--node', 'mail').stderr).toContain("no facts for 'mail'");
});
