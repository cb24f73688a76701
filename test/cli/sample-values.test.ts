import { expect, test } from 'vitest';
import { sampleValues } from '../../lib/cli/playground/samples/sample-values.ts';
import { Environments } from '../../lib/stores/local/environments.ts';
import { folderWith } from '../support/cli.ts';

const ALIASES = {
  Port: 'Integer[1024, 65535]',
  Mode: 'Pattern[/\\A[0-7]{3}\\z/]',
  Server: 'Struct[{port => App::Port, Optional[note] => String, NotUndef[mode] => Optional[App::Mode]}]',
  Tree: 'Struct[{name => String, children => Array[App::Tree]}]',
  Nested: 'Variant[Array[App::Nested, 1], Integer]',
  Endless: 'Tuple[App::Endless]',
};

function siteOf() {
  const files = Object.entries(ALIASES).map(([name, type]) => [
    `production/modules/app/types/${name.toLowerCase()}.pp`,
    `type App::${name} = ${type}`,
  ]);
  return { environment: 'production', environmentpath: [folderWith(Object.fromEntries(files))] };
}

test.each([
  'Any',
  'Data',
  'Numeric',
  'Undef',
  'Regexp',
  'Boolean[false]',
  'Integer[default, -5]',
  'Integer[9007199254740993]',
  'Float[2.5, 3.0]',
  'Float[0.0, 0.5]',
  'String[20]',
  'String[0, 2]',
  `Enum["it's", 'b']`,
  "Enum['C:\\\\']",
  'Optional[Enum[a]]',
  'NotUndef[Variant[Undef, Integer[5]]]',
  'Sensitive[App::Server]',
  'Array[App::Port, 3]',
  'Array[String, 0, 0]',
  'Tuple[String, App::Server]',
  'Tuple[String, Integer, 4, 5]',
  'Hash[String[1, 3], App::Server, 3]',
  'Hash[Enum[a, b], Boolean, 2]',
  'Pattern[/\\A\\h{2}(:\\h{2}){5}\\z/]',
  'Pattern[/\\A(on|off)-[^a-z]+\\$\\z/]',
  'App::Tree',
  'App::Nested',
])('the sample for %s renders', (type) => {
  const site = siteOf();
  const source = `<% | ${type} $given | %>fits`;
  const values = sampleValues(site, 'production', source);
  expect(values).toMatch(/^ {2}'given' => /m);
  const answer = new Environments(site).engine().render({ source, values: [{ text: values, name: 'values' }] });
  expect(answer).toMatchObject({ output: 'fits', diagnostics: [] });
});

test('a parameter with a default, or without a sample, is left in a comment', () => {
  const source = '<% | App::Port $port = 8140, App::Endless $endless, App::Missing $missing, $any | %>';
  expect(sampleValues(siteOf(), 'production', source).split('\n')).toEqual([
    '{',
    '  # App::Port = Integer[1024, 65535]',
    "  # 'port' => 8140,",
    '  # App::Endless = Tuple[App::Endless]',
    "  # 'endless' => a value of the type App::Endless,",
    '  # There is no type App::Missing',
    "  # 'missing' => a value of the type App::Missing,",
    "  'any' => 'example',",
    '}',
  ]);
});

test("of a Variant's branches, the one with a usual text is chosen", () => {
  const source = '<% | Variant[Pattern[/^[a-z]:/], Pattern[/^\\//]] $path | %>';
  expect(sampleValues(siteOf(), 'production', source)).toContain("'path' => '/srv/example',");
});
