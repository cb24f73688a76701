import fc from 'fast-check';
import { expect, test } from 'vitest';
import { writeJson } from '../../../lib/formats/json/write.ts';
import { readYaml } from '../../../lib/formats/yaml/read.ts';
import { writeYaml } from '../../../lib/formats/yaml/write.ts';
import { Sensitive } from '../../../lib/values/sensitive.ts';
import { diagnosticOf, SEEDED, scalars, shapeOf, valuesWithKeys } from '../support.ts';

test.each([
  ['[yes, Off, y, n, ~, NULL]', '[true,false,"y","n",null,null]'],
  ['[0644, 08, 0x1F, 0b11, 1_000, 1__0, 9007199254740993]', '[420,"08",31,3,1000,"1__0",9007199254740993]'],
  ['- 1,000\n- 2.0\n- 1e3\n- 1.0e+3\n- .5\n- 1.2.3', '[1000,2.0,"1e3",1000.0,0.5,"1.2.3"]'],
  ['- 1:30\n- 1:00:30\n- 52:54:00:12:34:56', '[5400,3630,"52:54:00:12:34:56"]'],
  ['- 2024-01-02\n- 2024-01-02 03:04:05 Z', '["2024-01-02","2024-01-02 03:04:05 Z"]'],
  [':a: :b\n!ruby/sym c: !!str 1\nd: !!float 1', '{"a":"b","c":"1","d":1.0}'],
  ['--- !ruby/object:Puppet::Node::Facts\nname: a', '{"name":"a"}'],
  ['a: 1\nb: 2\na: 3', '{"a":3,"b":2}'],
  ['- &a {x: 1, z: 1}\n- {x: 0, <<: *a, z: 2}', '[{"x":1,"z":1},{"x":1,"z":2}]'],
  ['<<: [{x: 1}, {x: 2, z: 3}]', '{"x":1,"z":3}'],
  ['a:\n  b: [\n  1,\n2\n  ]\n  c: "x\ny"', '{"a":{"b":[1,2],"c":"x y"}}'],
  ['a: |\r\n  x\r\n  y\r\n', '{"a":"x\\ny\\n"}'],
  ['--- |2-\n   x\n', '" x"'],
  ['- &a x\n- *a: 1\n- {*a: 2}\n- z: 0\n  *a:\n  - 3', '["x",{"x":1},{"x":2},{"z":0,"x":[3]}]'],
  ['1\n---\n2', '1'],
  ['# nothing', 'null'],
])('reads %j', (text, json) => {
  expect(writeJson(readYaml(text, 'a.yaml'))).toBe(json);
});

test.each([
  'a: 1\nb: *hunter2',
  'a: 1\nb: !hunter2!x y',
  'a: 1\nb: !hunter2^ y',
  'a: 1\nb: &hunter2 [*hunter2]',
  'a: 1\nb: !ruby/object:hunter2 {}',
  'a: 1\nb: hunter2: c',
])('refuses %j without quoting it', (text) => {
  const diagnostic = diagnosticOf(() => readYaml(text, 'a.yaml'));
  expect(diagnostic).toMatchObject({ code: 'invalid-yaml', file: 'a.yaml', line: 2 });
  expect(JSON.stringify(diagnostic)).not.toContain('hunter2');
});

test('places an error in an under-indented line', () => {
  expect(diagnosticOf(() => readYaml('a: [\n1,\n2, *b\n]', 'a.yaml'))).toMatchObject({ line: 3, column: 4 });
});

const chain = (length: number, link: (alias: string) => string) =>
  Array.from({ length }, (_, at) => `- &a${at} [${at === 0 ? 1 : link(`*a${at - 1}`)}]`).join('\n');

test.each([
  ['nesting', '['.repeat(101) + ']'.repeat(101)],
  ['nesting beyond the parser', '['.repeat(100_000)],
  ['nesting through aliases', chain(120, (alias) => alias)],
  ['expansion of aliases', chain(40, (alias) => `${alias}, ${alias}`)],
])('limits %s', (_, text) => {
  expect(diagnosticOf(() => readYaml(text, 'a.yaml')).code).toBe('limit');
});

test('writes a Sensitive value as the Ruby object that Puppet writes', () => {
  expect(writeYaml(new Sensitive('x'))).toBe(
    '--- !ruby/object:Puppet::Pops::Types::PSensitiveType::Sensitive\nvalue: x\n',
  );
});

test('values survive being written and read', () => {
  const survives = fc.property(valuesWithKeys(scalars), fc.integer({ min: 2, max: 9 }), (value, indentation) => {
    expect(shapeOf(readYaml(writeYaml(value, { indentation }), 'a.yaml'))).toEqual(shapeOf(value));
  });
  fc.assert(survives, SEEDED);
});
