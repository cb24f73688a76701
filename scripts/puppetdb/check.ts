// Runs the command against a real PuppetDB. See docs/facts.md.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { inventory } from '../../lib/stores/puppetdb/inventory.ts';
import { deactivate, storeCatalog, storeFacts } from './seed.ts';
import { startPuppetDb } from './server.ts';
import { withService } from './service.ts';

const CLI = fileURLToPath(new URL('../../lib/cli/main.ts', import.meta.url));
const NODES = Array.from({ length: 7 }, (_, index) => `web${index}.example.com`);
const [SELF, PEER, OTHER] = NODES;
const GONE = 'gone.example.com';

const { url, tlsUrl, files, stop } = await startPuppetDb();
const folder = mkdtempSync(join(tmpdir(), 'eppic-'));
const TLS = ['--puppetdb', tlsUrl, '--puppetdb-ca', files.ca];
const CREDENTIALS = [...TLS, '--puppetdb-cert', files.certificate, '--puppetdb-key', files.key];

function epp(words: string[], input = '') {
  return spawnSync(process.execPath, [CLI, ...words], { cwd: folder, input, encoding: 'utf8' });
}

function compile(manifest: string, flags = CREDENTIALS) {
  return epp(['compile', '--node', SELF, '--manifest', '-', ...flags], manifest);
}

/** The parameters of each Notify that the agent would apply, by title. */
function notifies(manifest: string): Record<string, object> {
  const { status, stdout, stderr } = compile(manifest);
  assert.equal(status, 0, stderr);
  const resources: { type: string; title: string; exported: boolean; parameters?: object }[] =
    JSON.parse(stdout).resources;
  const applied = resources.filter(({ type, exported }) => type === 'Notify' && !exported);
  return Object.fromEntries(applied.map(({ title, parameters = {} }) => [title, parameters]));
}

function fails({ status, stderr }: ReturnType<typeof epp>, expected: number, message: RegExp): void {
  assert.match(stderr, message);
  assert.equal(status, expected);
}

async function check(name: string, work: () => unknown): Promise<void> {
  try {
    await work();
    console.log(`ok      ${name}`);
  } catch (error) {
    console.log(`FAILED  ${name}\n${(error as Error).message}`);
    process.exitCode = 1;
  }
}

/** The words for a diff of two sites that collect exports into a file, and differ in its first line. */
function diffOfSites(flags = CREDENTIALS): string[] {
  for (const side of ['old', 'new']) {
    mkdirSync(join(folder, side, 'manifests'), { recursive: true });
    const manifest = `$count = puppetdb_query('nodes[certname] {}').length
      File <<| tag == 'keys' |>> { content => "${side} \${count} \${trusted['extensions']['pp_role']}\\n" }`;
    writeFileSync(join(folder, side, 'manifests/site.pp'), manifest);
    writeFileSync(join(folder, side, 'environment.conf'), '');
  }
  return ['diff', '--from', 'old', '--to', 'new', '--render-as', 'json', ...flags];
}

try {
  for (const certname of [GONE, ...NODES.toReversed()]) {
    const trusted = JSON.stringify({ authenticated: 'remote', certname, extensions: { pp_role: 'web' } });
    await storeFacts(url, certname, `{"big":9007199254740993,"ratio":2.0,"place":"Zürich","trusted":${trusted}}`);
  }
  for (const node of [SELF, PEER, OTHER, GONE]) {
    await storeCatalog(url, node, [
      { type: 'Notify', title: node, tags: ['pool'], parameters: { message: `from ${node}` } },
      { type: 'Notify', title: `private ${node}`, tags: ['pool'], exported: false },
      { type: 'Notify', title: 'twice', tags: ['clash'] },
      ...(node === PEER ? [{ type: 'Member', title: node, parameters: { port: 80 } }] : []),
      ...(node === PEER ? [{ type: 'File', title: '/etc/key', tags: ['keys'] }] : []),
    ]);
  }
  await deactivate(url, GONE);

  await check('pages of any size give every active node once, in order', async () => {
    for (const size of [1, 3, 7, 200]) {
      const nodes: string[] = [];
      for await (const { node } of inventory({ url }, size)) nodes.push(node);
      assert.deepEqual(nodes, NODES);
    }
  });
  await check('facts are exact, and trusted data is there', () => {
    const manifest = `notify { "$big $ratio $place \${trusted['extensions']['pp_role']} $settings::storeconfigs": }`;
    assert.deepEqual(notifies(manifest), { '9007199254740993 2.0 Zürich web true': {} });
  });
  await check("a collector takes active nodes' exports and the node's own new ones", () => {
    assert.deepEqual(notifies("@@notify { 'own': tag => 'pool' } Notify <<| tag == 'POOL' |>> { withpath => true }"), {
      own: { tag: 'pool', withpath: true },
      [PEER]: { message: `from ${PEER}`, withpath: true },
      [OTHER]: { message: `from ${OTHER}`, withpath: true },
    });
  });
  await check('a collector matches titles and parameters, and evaluates defined types', () => {
    const manifest = `define member($port) { notify { "member $port": } } Member <<| port == 80 |>>
      Notify <<| title != 'twice' and (message == 'from ${OTHER}' or title == 'absent') |>>`;
    assert.deepEqual(Object.keys(notifies(manifest)).sort(), ['member 80', OTHER]);
  });
  await check('two exports of one title fail', () =>
    fails(compile("Notify <<| tag == 'clash' |>>"), 1, /exports it too/),
  );
  await check('puppetdb_query takes PQL and AST', () => {
    const manifest = `$pql = puppetdb_query('nodes[certname] { order by certname desc limit 1 }')
      $ast = puppetdb_query(['from', 'facts', ['and', ['=', 'name', 'big'], ['=', 'certname', '${PEER}']]])
      notify { "\${pql[0]['certname']} \${ast[0]['value']}": }`;
    assert.deepEqual(notifies(manifest), { [`${NODES.at(-1)} 9007199254740993`]: {} });
  });
  await check('a bad query fails', () => fails(compile("puppetdb_query('nodes {')"), 1, /refused the query/));
  await check('a client with no certificate is turned away', () => fails(compile('', TLS), 1, /--puppetdb-cert/));
  await check('epp diff takes its nodes, exports and queries from PuppetDB', () => {
    const { status, stdout, stderr } = epp(diffOfSites());
    assert.equal(status, 1, stderr);
    const { groups } = JSON.parse(stdout);
    assert.equal(groups.length, 1);
    assert.equal(groups[0].path, '/etc/key');
    assert.match(groups[0].diff, /-old 7 web\n\+new 7 web/);
    assert.deepEqual(
      groups[0].nodes,
      NODES.filter((node) => node !== PEER),
    );
  });
  await check('epp facts sync copies what changed, and removes a deactivated node if asked', () =>
    withService(CLI, folder, (endpoint) => {
      const call = (words: string[], input?: string): string => {
        const { status, stdout, stderr } = epp([...words, '--endpoint', endpoint], input);
        assert.equal(status, 0, stderr);
        return stdout;
      };
      for (const node of [GONE, 'pushed']) call(['facts', 'push', '-', '--node', node], '{"kernel":"Linux"}');
      call(['classification', 'put', SELF, '-'], '{"classes":["ntp"]}');
      assert.equal(call(['facts', 'sync', ...CREDENTIALS]), 'Updated 7 nodes; 0 unchanged\n');
      const facts = call(['facts', 'get', SELF]);
      for (const fact of [/"big": 9007199254740993/, /"ratio": 2\.0/, /"Zürich"/]) assert.match(facts, fact);
      assert.deepEqual(JSON.parse(call(['classification', 'get', SELF])), {
        trusted: { authenticated: 'remote', certname: SELF, extensions: { pp_role: 'web' } },
        classes: ['ntp'],
      });
      const pruned = `Deleted the facts of ${GONE}\nUpdated 0 nodes; 7 unchanged; 1 removed\n`;
      assert.equal(call(['facts', 'sync', '--prune', ...CREDENTIALS]), pruned);
      assert.deepEqual(call(['facts', 'list']).trim().split('\n'), ['pushed', ...NODES]);
    }),
  );
  stop();
  await check('epp diff ends with status 2 when PuppetDB is down', () =>
    fails(epp(diffOfSites(['--puppetdb', url])), 2, /can't be reached/),
  );
} finally {
  stop();
  rmSync(folder, { recursive: true, force: true });
}
