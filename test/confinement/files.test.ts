import { mkdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { diagnose } from '../../lib/engine/failure.ts';
import { lintInEnvironment } from '../../lib/engine/lint.ts';
import { fromPlain } from '../../lib/formats/plain.ts';
import { perform } from '../../lib/service/actions.ts';
import { createApp } from '../../lib/service/app.ts';
import { decodeRequest } from '../../lib/service/requests.ts';
import { S3CodeStore } from '../../lib/stores/aws/code/s3-code-store.ts';
import { S3Snapshots } from '../../lib/stores/aws/code/s3-snapshots.ts';
import { FolderObjects } from '../../lib/stores/local/folder-objects.ts';
import { LocalCodeStore } from '../../lib/stores/local/local-code-store.ts';
import { LocalFactsStore } from '../../lib/stores/local/local-facts-store.ts';
import { LocalSite } from '../../lib/stores/local/local-site.ts';
import { LocalSnapshots } from '../../lib/stores/local/local-snapshots.ts';
import { LocalVerdictStore } from '../../lib/stores/local/local-verdict-store.ts';
import { folderWith } from '../support/cli.ts';
import { startS3 } from '../support/emulators.ts';

const s3 = await startS3();
afterAll(() => s3.stop());

const MARKER = /marker/i;
const hierarchy = (level) => `version: 5\nhierarchy: [{name: a, ${level}}]`;
const moduleOf = (name, word) => ({
  'templates/t.epp': `${word}<% $${word} = 1 %>`,
  'files/f.yaml': `key: ${word}`,
  'files/f.json': `{"key": "${word}"}`,
  'metadata.json': `{"name": "${word}"}`,
  'manifests/init.pp': `class ${name} { notice(${word}) }`,
  'functions/f.pp': `function ${name}::f() { ${word} }`,
  'types/t.pp': `type ${name[0].toUpperCase()}${name.slice(1)}::T = Enum[${word}]`,
});
const under = (prefix, files) =>
  Object.fromEntries(Object.entries(files).map(([at, text]) => [`${prefix}/${at}`, text]));
// Each outside folder's name starts with an environment's, which a careless comparison of prefixes would let in.
const OUTSIDE = 'environments/production2';
const FILES = {
  ...under(`${OUTSIDE}/modules/out`, moduleOf('out', 'marker')),
  [`${OUTSIDE}/data/a.yaml`]: 'key: marker',
  [`${OUTSIDE}/note`]: 'marker',
  [`${OUTSIDE}/overlay/functions/f.pp`]: 'function f() { marker }',
  'conf/hiera.yaml': hierarchy('path: none.yaml'),
  'conf/keys/key.pem': 'marker',
  'facts/a.json': '{"a": 1}',
  'node.json': '{"a": "marker"}',
  ...under('environments/production/modules/own', moduleOf('own', 'mine')),
  'environments/production/hiera.yaml': hierarchy('path: "%{facts.at}.yaml"'),
  'environments/production/data/a.yaml': 'key: mine',
  'environments/climbs/environment.conf': 'modulepath = ../production2/modules',
  'environments/globs/environment.conf': 'modulepath = **/../production2/modules',
  'environments/setting/environment.conf': 'modulepath = $environmentpath/production2/modules',
  'environments/datadir/hiera.yaml': hierarchy('datadir: ../production2/data, path: a.yaml'),
  'environments/datapath/hiera.yaml': hierarchy('path: ../../production2/data/a.yaml'),
  'environments/dataglob/hiera.yaml': hierarchy('glob: "{../..,x}/*2/data/*.yaml"'),
  'environments/linked/hiera.yaml': hierarchy('path: a.yaml'),
};
const LINKS = {
  'production/modules/out': `${OUTSIDE}/modules/out`,
  'production/modules/own/files/link': `${OUTSIDE}/note`,
  'production/modules/own/files/key': 'conf/keys/key.pem',
  'production/modules/own/templates/link.epp': `${OUTSIDE}/note`,
  'production/data/link.yaml': `${OUTSIDE}/data/a.yaml`,
  'linked/modules': `${OUTSIDE}/modules`,
  'linked/overlay': `${OUTSIDE}/overlay`,
  'linked/data': `${OUTSIDE}/data`,
  'linkedconf/environment.conf': `${OUTSIDE}/note`,
  'linkedhiera/hiera.yaml': `${OUTSIDE}/note`,
  'linkedlint/.epp-lint.yaml': `${OUTSIDE}/note`,
};
const ENVIRONMENTS = [
  ...new Set(
    [...Object.keys(LINKS), ...Object.keys(FILES).flatMap((at) => at.split('environments/').slice(1))].map(
      (at) => at.split('/')[0],
    ),
  ),
].filter((name) => name !== 'production2');

function onDisk() {
  const root = folderWith(FILES);
  for (const [link, target] of Object.entries(LINKS)) {
    const path = join(root, 'environments', link);
    mkdirSync(dirname(path), { recursive: true });
    symlinkSync(join(root, target), path);
  }
  const environments = join(root, 'environments');
  const options = {
    environmentpath: [environments],
    hieraConfig: join(root, 'conf/hiera.yaml'),
    factsdir: join(root, 'facts'),
    settings: { environmentpath: environments },
  };
  return { root, options };
}

const served = (stores) => {
  const app = createApp({ ...stores, onFault: () => {} });
  return async (action, request) =>
    (await app.request(`/v1/${action}`, { method: 'POST', body: JSON.stringify(request) })).json();
};

function frozen(snapshots) {
  const taken = new Map();
  return async (action, fields) => {
    try {
      const request = decodeRequest(fromPlain(fields));
      if (!taken.has(request.environment)) taken.set(request.environment, snapshots.take(request.environment));
      const engine = await snapshots.open(await taken.get(request.environment));
      return action === 'lint' ? lintInEnvironment(engine, request) : perform(engine, action, request, undefined);
    } catch (thrown) {
      return diagnose(thrown);
    }
  };
}

await Promise.all(Object.entries(FILES).map((file) => s3.put(...file)));
const newData = () => new FolderObjects(folderWith({}));
const WAYS = {
  batch({ options }) {
    const site = new LocalSite(options);
    return (action, request) => site.answer(() => [action, fromPlain(request)]);
  },
  serve: ({ options }) => served({ code: new LocalCodeStore(options), facts: new LocalFactsStore(options.factsdir) }),
  'a local snapshot': ({ options }) => frozen(new LocalSnapshots(options, newData())),
  'the bucket': ({ options }) =>
    served({
      code: new S3CodeStore({ s3: s3.client, codeBucket: s3.bucket }),
      facts: new LocalFactsStore(options.factsdir),
    }),
  "the bucket's snapshot": () =>
    frozen(new S3Snapshots({ s3: s3.client, codeBucket: s3.bucket, data: newData(), settings: {} })),
};

const printing = (code, more = {}) => ({ source: `<%= ${code} %>`, ...more });
const usesOf = (name, type) => [
  `epp('${name}/t.epp')`,
  `file('${name}/f.yaml')`,
  `load_module_metadata('${name}')`,
  `include('${name}')`,
  `${name}::f()`,
  `assert_type(${type}::T, 1)`,
  "lookup('key')",
];
const pathsTo = (root, file) => {
  const place = `${OUTSIDE}/modules/out/${file}`;
  const climb = `own/../../../../../${place}`;
  return [
    climb,
    climb.replaceAll('/', '\\\\'),
    climb.replaceAll('..', '%2e%2e'),
    `${root}/${place}`,
    `/${place}`,
    place,
  ];
};

describe.each(Object.keys(WAYS))('in %s', (way) => {
  async function shown(ask, requests, actions = ['render']) {
    const found = [];
    for (const request of requests) {
      for (const action of actions) {
        const text = JSON.stringify(await ask(action, request));
        if (MARKER.test(text) || text.includes('"internal"')) found.push([action, request, text]);
      }
    }
    return found;
  }

  test("the same requests do read an environment's own files", async () => {
    const ask = WAYS[way](onDisk());
    for (const code of usesOf('own', 'Own')) {
      expect(JSON.stringify(await ask('render', printing(code, { facts: { at: 'a' } }))), code).toContain('mine');
    }
  });

  test('no name or path reads what is outside, or tells whether it exists', async () => {
    const site = onDisk();
    const ask = WAYS[way](site);
    const templates = [...pathsTo(site.root, 'templates/t.epp'), 'own/link.epp', 'out/t.epp'];
    const files = [...pathsTo(site.root, 'files/f.json'), 'own/link', 'own/key', `${site.root}/conf/keys/key.pem`];
    const climb = `../../${OUTSIDE}/modules/out`;
    const requests = [
      ...templates.map((name) => printing(`epp('${name}')`)),
      ...files.flatMap((path) =>
        ['file(@)', 'String(binary_file(@), "%s")', 'loadyaml(@)', 'loadjson(@)'].map((call) =>
          printing(call.replace('@', `'${path}'`)),
        ),
      ),
      ...['include(@)', 'call(@)', 'Type(@)', 'load_module_metadata(@)', 'lookup(@)'].flatMap((call) =>
        [`../${climb}`, `own::${`../../../${climb}`.replaceAll('/', '::')}::init`].map((name) =>
          printing(call.replace('@', `'${name}'`)),
        ),
      ),
      ...['../../production2/data/a', `${site.root}/${OUTSIDE}/data/a`, 'link'].map((at) =>
        printing("lookup('key')", { facts: { at } }),
      ),
      { source: '', classes: ['out', `../${climb}`] },
      ...['../node', `${site.root}/node`].map((node) => printing('$facts', { node })),
      ...['production/../production2', '../environments/production2'].map((environment) => ({
        template: 'out/t.epp',
        environment,
      })),
    ];
    expect(await shown(ask, requests)).toEqual([]);
    const subjects = templates.map((template) => ({ template }));
    for (const subject of subjects) {
      for (const action of ['render', 'validate', 'dump', 'lint']) {
        expect(await ask(action, subject)).toMatchObject({ diagnostics: [{ code: 'unknown-template' }] });
      }
    }
    const searches = [...files.map((at) => `find_file('${at}')`), ...templates.map((at) => `find_template('${at}')`)];
    expect(await ask('render', printing(`[${searches}, module_directory('out')].join`))).toMatchObject({ output: '' });
  });

  test("no environment's own configuration or links lead outside", async () => {
    const requests = ENVIRONMENTS.flatMap((environment) =>
      [...usesOf('out', 'Out'), 'f()'].map((code) => printing(code, { environment })),
    );
    expect(await shown(WAYS[way](onDisk()), requests, ['render', 'lint'])).toEqual([]);
  });

  test('the process environment is out of sight', async () => {
    vi.stubEnv('FACTER_word', 'marker');
    vi.stubEnv('word', 'marker');
    onTestFinished(() => vi.unstubAllEnvs());
    const codes = ['$facts', '$word', "getvar('word')", "fact('word')", '$server_facts', '$settings::word'];
    const requests = [...codes, "lookup('word')"].map((code) => printing(code));
    expect(await shown(WAYS[way](onDisk()), requests)).toEqual([]);
  });
});

test('an entry outside the environment is refused, until basemodulepath names its folder', () => {
  const { root, options } = onDisk();
  const request = { template: 'out/t.epp', environment: 'climbs' };
  expect(WAYS.batch({ options })('render', request).diagnostics).toMatchObject([
    { code: 'bad-environment', line: 1, hint: expect.stringContaining('basemodulepath') },
  ]);
  const basemodulepath = [join(root, OUTSIDE, 'modules')];
  expect(WAYS.batch({ options: { ...options, basemodulepath } })('render', request).output).toBe('marker');
});

test('verdicts are on no file outside', async () => {
  const store = new LocalVerdictStore(onDisk().options);
  const paths = async (name) => (await store.list(name, { limit: 100 })).items.map(({ path }) => path);
  expect(await paths('linked')).toEqual(['hiera.yaml']);
  expect((await paths('production')).filter((path) => /out|link/.test(path))).toEqual([]);
});
