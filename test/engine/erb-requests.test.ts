import { beforeAll, describe, expect, test } from 'vitest';
import { Engine } from '../../lib/engine/engine.ts';
import { ReusingEngine } from '../../lib/engine/explain/reuse.ts';
import { lintWith } from '../../lib/engine/lint.ts';
import { rubyImage } from '../../lib/ruby/machine/image.ts';
import { verdictOn } from '../../lib/service/uploads/verdict.ts';
import { decodePack, encodePack } from '../../lib/stores/snapshot/pack.ts';
import { PackedFiles } from '../../lib/stores/snapshot/packed-files.ts';
import { Hash } from '../../lib/values/hash.ts';

const BROKEN = 'one\ntwo\n<% 1 + ) %>\n';
const SITE = {
  'ntp/manifests/init.pp': "class ntp ($port = 123) { $role = 'main' }",
  'ntp/manifests/config.pp': "class ntp::config { $role = 'config' }",
  'ntp/manifests/native.pp': "class ntp::native { $a = ntp::double(2)\n $b = 'kept' }",
  'ntp/lib/puppet/functions/ntp/double.rb':
    "Puppet::Functions.create_function(:'ntp::double') { def double(n) = 2 * n }",
  'stdlib/lib/puppet/parser/functions/squeeze.rb': '',
  'profile/manifests/init.pp': "class profile { $role = 'profile' include ntp }",
  'ntp/templates/conf.erb': '<%= @role %>:<%= @port %>:<%= @kernel -%>\n',
  'ntp/templates/raises.erb': "one\n<% raise 'no' %>\n",
  'ntp/templates/broken.erb': BROKEN,
  'ntp/templates/chance.erb': '<%= rand(2**60) > -1 %>',
  'ntp/templates/facts.erb': "<%= [@facts['a'], @b, @c_d, has_variable?('e'), scope['f']].join(',') %>",
  'ntp/templates/both.erb': 'ERB',
  'ntp/templates/both.erb.epp': 'EPP',
};

function tree(omission?) {
  const [files, folders] = [new Map(), new Map()];
  for (const [name, text] of Object.entries(SITE)) {
    const path = `/modules/${name}`;
    files.set(path, omission && name.endsWith('.rb') ? omission : { tag: '', bytes: Buffer.from(text) });
    for (const { index } of path.matchAll(/(?<=.)\//g)) folders.set(path.slice(0, index), null);
  }
  return { files, folders, locations: { environment: 'production', modulepath: ['/modules'], overlay: [] } };
}

const options = { files: new PackedFiles(tree()), modulepath: ['/modules'] };
const engine = new Engine(options);
const facts = Hash.from([['kernel', 'Linux']]);

// Sources make the image on first use, which no request has time for.
beforeAll(() => void rubyImage(), 120_000);

describe('an ERB template that a request names', { timeout: 60_000 }, () => {
  test.each([
    [[], '::Linux'],
    [['ntp'], 'main:123:Linux'],
    [['profile'], 'main:123:Linux'],
    [['ntp', 'ntp::config', 'profile'], 'config::Linux'],
  ])('sees the variables of the class that would call it, among %j', (classes, output) => {
    expect(engine.render({ template: 'ntp/conf.erb', classes, facts })).toMatchObject({ output });
  });

  test("sees the values before a class's variables", () => {
    const request = { template: 'ntp/conf.erb', classes: ['ntp'], values: [Hash.from([['role', 'given']])] };
    expect(engine.render(request).output).toBe('given:123:');
  });

  test('fails at its own line, with no caller', () => {
    const [diagnostic] = engine.render({ template: 'ntp/raises.erb' }).diagnostics;
    expect(diagnostic).toMatchObject({ code: 'ruby-error', file: '/modules/ntp/templates/raises.erb', line: 2 });
    expect(diagnostic.trace).toBeUndefined();
  });

  test('is validated without being run', () => {
    expect(engine.validate({ template: 'ntp/raises.erb' })).toMatchObject({ ok: true, diagnostics: [] });
    expect(engine.validate({ template: 'ntp/broken.erb' }).diagnostics).toMatchObject([{ code: 'syntax', line: 3 }]);
  });

  test('gets a verdict', () => {
    const path = 'modules/ntp/templates/a.erb';
    expect(verdictOn(path, Buffer.from('<%= @a %>'))).toMatchObject({ status: 'passed', template: 'ntp/a.erb' });
    expect(verdictOn(path, Buffer.from(BROKEN))).toMatchObject({
      status: 'failed',
      diagnostics: [{ file: path, line: 3 }],
    });
  });

  test('is neither dumped nor linted', () => {
    const subject = { template: 'ntp/conf.erb' };
    for (const { diagnostics } of [engine.dump(subject, {}), lintWith(engine, subject)]) {
      expect(diagnostics).toMatchObject([{ code: 'unsupported', message: expect.stringContaining('ERB') }]);
    }
  });

  test('gives way to the EPP template whose name it is without .epp', () => {
    expect(engine.render({ template: 'ntp/both.erb' }).output).toBe('EPP');
  });

  test('that needs no Ruby is shared only by nodes that agree on what it read', () => {
    const render = new ReusingEngine(options).forNodes({}, [{ template: 'ntp/facts.erb' }]);
    const own = [{}, {}, { a: 1 }, { b: 2 }, { 'c-d': 3 }, { 'c-d': 4 }, { e: 5 }, { f: 6 }];
    const answers = own.map((each, at) => render(`node${at}`, Hash.of({ f: 0, ...each }))[0]);
    expect(answers[1]).toBe(answers[0]);
    expect(answers.slice(1).map(({ output }) => output)).toEqual([
      ',,,false,0',
      '1,,,false,0',
      ',2,,false,0',
      ',,3,false,0',
      ',,4,false,0',
      ',,,true,0',
      ',,,false,6',
    ]);
  });

  test('is rendered anew for each node', () => {
    const render = new ReusingEngine(options).forNodes({}, [{ template: 'ntp/chance.erb' }]);
    const answers = ['a', 'b', 'c'].map((node) => render(node, facts)[0]);
    expect(answers.map(({ output }) => output)).toEqual(['true', 'true', 'true']);
    expect(new Set(answers).size).toBe(3);
  });
});

test('a pack of release 0.1.0 has its Ruby functions passed over, and our stdlib stand in', async () => {
  const message =
    "a run's snapshot keeps only the names of Ruby code, tests, .git, eyaml's keys and Puppet's ssl folder";
  const pack = await decodePack(await encodePack(tree({ code: 'unreadable', message })), 'The pack');
  const older = new Engine({ ...options, files: new PackedFiles(pack) });
  const source = "<%= $ntp::native::b %> <%= squeeze('aab') %>";
  expect(older.render({ source, classes: ['ntp::native'] })).toMatchObject({ output: 'kept ab' });
  expect(older.render({ source: '<%= ntp::double(2) %>' }).diagnostics).toMatchObject([{ code: 'unsupported' }]);
  expect(engine.render({ source: '<%= ntp::double(2) %>' }).output).toBe('4');
}, 60_000);
