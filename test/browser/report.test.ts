import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { formatPage } from '../../lib/cli/fleet/html/page.ts';
import { Tally } from '../../lib/fleet/tally.ts';
import { epp, folderWith } from '../support/cli.ts';
import { busyReport, COVERAGE, failure, siteReport } from '../support/site-report.ts';
import { launchChromium } from './chromium.ts';

const MARKUP = '</script><!--<script><img src=x onerror="document.title=1"><b>&amp;';
const SUBJECT = { kind: 'Fleet diff', title: 'm/t.epp', details: {} };
const NOTHING = { nodes: 0, unchanged: 0, changed: 0, failed: 0, warned: 0, groups: [], failures: [], warnings: [] };

const browser = await launchChromium();
afterAll(() => browser.close());

/** The test fails if the page logs an error, breaks its policy or asks for anything. */
async function open(path, options = {}) {
  const page = await browser.newPage(options);
  const url = pathToFileURL(path).href;
  const mishaps = [];
  page.on('pageerror', (error) => mishaps.push(error.message));
  page.on('console', (message) => mishaps.push(message.text()));
  page.on('request', (request) => request.url() === url || mishaps.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(mishaps).toEqual([]);
  });
  await page.goto(url);
  const texts = (selector) => page.locator(selector).allTextContents();
  const find = async (name) => {
    await page.getByLabel('Find a node').fill(name);
    return page.getByRole('status').textContent();
  };
  return { page, texts, find };
}

function show(report, { subject = SUBJECT, ...options } = {}) {
  const path = join(folderWith({}), 'report.html');
  writeFileSync(path, formatPage(subject, { ...NOTHING, ...report }));
  return open(path, options);
}

test("the command's page has the counts, the diffs and the failures' places", async () => {
  const cwd = folderWith({
    'facts/same.json': '{"n": 1, "line": "a b"}',
    'facts/spaces.json': '{"n": 1, "line": "a\\tb \\r"}',
    'facts/<b>bold.json': JSON.stringify({ n: 1, line: MARKUP }),
    'facts/zero.json': '{"n": 0, "line": ""}',
    'old/m/templates/t.epp': 'a b\n1\n',
    'new/m/templates/t.epp': '<%= $facts[line] %>\n<%= 1 / $facts[n] %>\n',
  });
  expect(epp('diff m/t.epp --from old --to new --factsdir facts --html r.html'.split(' '), { cwd }).status).toBe(1);
  const { texts, find } = await open(join(cwd, 'r.html'));
  expect(await texts('h1, dd')).toEqual(['m/t.epp', 'old', 'new', 'facts']);
  expect(await texts('.counts li')).toEqual(['4 nodes', '1 unchanged 25%', '2 changed 50%', '1 failed 25%']);
  expect(await texts('.old, .new')).toEqual(['-a b', `+${MARKUP}`, '-a·b', '+a→b·<CR>']);
  expect((await texts('.is-failed .lines'))[0]).toContain('new/m/templates/t.epp:2:');
  expect(await texts('.excerpt')).toEqual(['2 | <%= 1 / $facts[n] %>', expect.stringMatching(/\^$/)]);
  expect(await find('<b>bold')).toBe('<b>bold changed (Change 1).');
  expect(await find(' ZERO ')).toBe('zero failed (Failure 1).');
  expect(await texts('.name')).toEqual(['zero']);
  expect(await find('same')).toBe('same was compared and is unchanged.');
  expect(await find('spa')).toBe('spaces changed (Change 2).');
  expect(await find('o')).toBe('2 matching nodes, 0 unchanged.');
});

test("markup in any of a user's texts stays text", async () => {
  const { page, texts, find } = await show(
    {
      groups: [{ nodes: [MARKUP], diff: `@@ ${MARKUP} @@\n+${MARKUP}\n` }],
      failures: [{ nodes: ['f'], diagnostics: [{ severity: 'error', code: 'c', message: MARKUP }] }],
      stale: [{ node: MARKUP, files: [MARKUP], removed: false }],
      missing: [],
    },
    { subject: { kind: 'Run', title: `</title>${MARKUP}`, details: { Where: MARKUP }, caution: MARKUP } },
  );
  expect(await texts('dd, pre, .file, .is-changed .name, .is-kept .lines')).toEqual(Array(5).fill(MARKUP));
  expect(await texts('.new, .is-failed .lines')).toEqual([`error[c]: ${MARKUP}`, `+${MARKUP}`]);
  expect(await find(MARKUP)).toBe(`${MARKUP} changed (Change 1) and has stale outputs, which were kept (Kept 1).`);
  expect(await page.locator('img, b').count()).toBe(0);
  expect(await page.title()).toBe(`Run: </title>${MARKUP}`);
});

test("a run's missing and stale nodes are listed and found", async () => {
  const stale = ['a', 'b', 'c'].map((node) => ({ node, files: ['x', 'y'], removed: node === 'c' }));
  const { texts, find } = await show({ nodes: 3, unchanged: 3, stale, missing: ['m'] });
  expect(await texts('h3')).toEqual(['Missing 1 node', 'Kept 1 2 nodes', 'Removed 1 1 node']);
  expect(await texts('.is-kept .lines div')).toEqual(['x', 'y']);
  expect(await find('m')).toBe('m is missing from the run.');
});

test('marks the words that differ between a line and the one that replaces it', async () => {
  const diff = '@@ f @@\n-server ntp1 iburst\n-step 1\n+server ntp3 iburst\n+step 2\n@@ g @@\n-a 1\n+a 2\n+a 3\n';
  const { texts } = await show({ groups: [{ nodes: ['n'], diff }] });
  expect(await texts('mark')).toEqual(['ntp1', '1', 'ntp3', '2']);
});

test('says that nothing changed only if something was compared', async () => {
  expect(await (await show({ nodes: 2, unchanged: 2 })).texts('#status')).toEqual(['No node changed or failed.']);
  expect(await (await show({})).texts('.caution, #status')).toEqual(['No nodes were compared.', '']);
});

test('draws only a few of 100,000 groups, and finds the last', async () => {
  const groups = Array.from({ length: 100_000 }, (_, n) => ({ nodes: [`n${n}`], diff: `@@ f @@\n+id ${n}\n` }));
  const { page, texts, find } = await show({ nodes: 100_001, changed: 100_000, unchanged: 1, groups });
  expect(await texts('.counts small')).toEqual(['<0.1%', '>99.9%', '0%']);
  expect(await page.locator('article').count()).toBe(20);
  await page.getByRole('button', { name: 'Show 50 of 99,980 more groups' }).click();
  expect((await texts('.new')).slice(-2)).toEqual(['+id 68', '+id 69']);
  expect(await find('n99999')).toBe('n99999 changed (Change 100000).');
  expect(await texts('.new')).toEqual(['+id 99999']);
});

test('the keyboard reaches the search, and every name and line', async () => {
  const { page, texts } = await show({ groups: [{ nodes: [...'abcdef'], diff: '+line\n'.repeat(45) }] });
  for (const key of ['/', 'Tab', 'Enter']) await page.keyboard.press(key);
  expect(await texts(':focus')).toEqual(['e']);
  for (const key of ['Tab', 'Enter']) await page.keyboard.press(key);
  expect([(await texts('.new')).length, await texts('button')]).toEqual([45, []]);
  await page.keyboard.type('/f');
  expect(await texts('.name')).toEqual(['f']);
});

test.each(['light', 'dark'])('fits a narrow window in %s', async (colorScheme) => {
  const long = 'x'.repeat(300);
  const { page } = await show(
    { nodes: 1, changed: 1, groups: [{ nodes: [long], diff: `@@ ${long} @@\n+${long}\n` }] },
    {
      subject: { ...SUBJECT, title: long, details: { From: long } },
      colorScheme,
      viewport: { width: 320, height: 600 },
    },
  );
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(320);
  const [red] = (await page.evaluate('getComputedStyle(document.body).backgroundColor')).match(/\d+/);
  expect(Number(red) < 128).toBe(colorScheme === 'dark');
});

test('unchanged nodes with warnings are listed and found', async () => {
  const warnings = [{ nodes: ['a', 'b'], diagnostics: [{ severity: 'warning', code: 'c', message: MARKUP }] }];
  const { texts, find } = await show({ nodes: 3, unchanged: 3, warned: 2, warnings });
  expect(await texts('.caution')).toEqual([expect.stringContaining('2 nodes with warnings')]);
  expect(await texts('h3, .is-warned .lines')).toEqual(['Warning 1 2 nodes', `warning[c]: ${MARKUP}`]);
  expect(await find('a')).toBe('a has warnings (Warning 1).');
});

test('a whole-node page folds what is alike, and draws it on request', async () => {
  const { page, texts } = await show(busyReport());
  expect(await texts('h2')).toEqual([
    'New failures 2 groups',
    'Changes 5 groups',
    'Failed before too 1 group',
    'Coverage',
  ]);
  expect(await texts('.members .new')).toEqual(['  1+Welcome to app1']);
  await page.getByRole('button', { name: 'Show 3 more groups' }).click();
  expect(await texts('.members .new')).toHaveLength(4);
  expect(await texts('article:has-text("/etc/ntp.conf") .numbers')).toEqual([' 9  9', '10   ', '   10', '11 11']);
  expect(await texts('#coverage li')).toContain('site/ntp/templates/old.erb');
});

test("a search of a whole-node page gives the node's own outcome", async () => {
  const { texts, find } = await show({ ...busyReport(), coverage: COVERAGE });
  expect(await find('web1')).toBe('web1 newly fails. Not shown: 2 nodes with a longer name.');
  expect(await texts('.lines')).toEqual(['error[fail]: No address for web1']);
  expect(await find('web2')).toBe('web2 newly fails.');
  expect(await texts('.lines, .note')).toEqual(['error[fail]: No address for web2']);
  expect(await find('old1')).toBe('old1 fails, as it did before.');
  expect(await find('db1')).toBe('db1 was compared and is unchanged.');
  expect(await find('db2')).toBe('No node that matches “db2” was compared.');
  expect(await find('web')).toBe('4 matching nodes, 1 unchanged: web100.');
  expect(await find('app4')).toBe('app4 has 201 changes.');
  expect((await texts('.new'))[0]).toBe('  1+Welcome to app4');
});

test('markup in a whole-node page stays text', async () => {
  const { page, texts } = await show(
    siteReport({
      groups: [{ nodes: [MARKUP], path: MARKUP, templates: [MARKUP], diff: `+${MARKUP}\n` }],
      failures: [failure([MARKUP, 'z'], MARKUP)],
      unchangedNodes: [MARKUP],
      coverage: { ...COVERAGE, unusedEdits: [MARKUP] },
    }),
  );
  expect(await texts('.is-changed h3, #coverage li')).toEqual([`File ${MARKUP} changes 1 node`, MARKUP]);
  expect(await page.locator('img, b').count()).toBe(0);
});

const FLEET = Object.fromEntries(
  Object.entries({ web1: 'bad', web2: 'bad', db1: 'good', db2: 'plain', mail1: 'skipped' }).map(([host, role]) => [
    `facts/${host}.example.com.json`,
    JSON.stringify({ role }),
  ]),
);
const FAIL_IF_BAD = `if $role == 'bad' { fail("No address for \${trusted[certname]} (\${trusted[hostname]})") }`;
const REMOTE_FILE = "if $role == 'good' { file { '/opt/app.tgz': source => 'https://example.com/app.tgz' } }";

async function diffOf(files, ...args) {
  const cwd = folderWith({ ...FLEET, ...files });
  const flags = [...'--from old --to new --factsdir facts --html r.html --where'.split(' '), "$role != 'skipped'"];
  expect(epp(['diff', ...args, ...flags], { cwd }).status).toBe(1);
  return open(join(cwd, 'r.html'));
}

test.each([
  ['templates', { 'old/m/templates/t.epp': '', 'new/m/templates/t.epp': `<% ${FAIL_IF_BAD} %>` }, ['m/t.epp']],
  ['whole nodes', { 'old/manifests/site.pp': '', 'new/manifests/site.pp': FAIL_IF_BAD }, []],
])('in a diff of %s, a search gives the message and the standing of that very node', async (_, files, args) => {
  const { texts, find } = await diffOf(files, ...args);
  expect(await texts('h3 small')).toEqual(['2 nodes']);
  expect(await texts('.note')).toEqual([expect.stringContaining('This is the message for web1.example.com.')]);
  await find('web2');
  expect((await texts('.lines div'))[0]).toMatch(/No address for web2\.example\.com \(web2\)$/);
  expect((await texts('#groups'))[0]).not.toContain('web1');
  expect(await find('db1')).toBe('db1.example.com was compared and is unchanged.');
  expect(await find('mail1')).toBe('mail1.example.com was not compared (the filter left it out).');
  expect(await find('db3')).toMatch(/^No node that matches “db3” was compared\. There is none among the nodes/);
  expect(await find('1.example')).toMatch(/^3 matching nodes, 1 unchanged: db1\S+ The filter left out 1 of them\.$/);
});

test('a search shows what was not compared on that node alone', async () => {
  const { texts, find } = await diffOf({
    'old/manifests/site.pp': REMOTE_FILE,
    'new/manifests/site.pp': `${REMOTE_FILE}\n${FAIL_IF_BAD}`,
  });
  expect(await texts('.is-uncovered')).toEqual([]);
  expect(await find('db1')).toMatch(/is unchanged\. Its comparison has limits/);
  expect(await texts('.lines')).toEqual([expect.stringContaining('The content of /opt/app.tgz is unknown')]);
  expect(await find('db2')).toBe('db2.example.com was compared and is unchanged.');
  expect(await texts('.lines')).toEqual([]);
});

test('a report that does not know says so', async () => {
  expect(await (await show(busyReport())).find('db1')).toMatch(/unchanged\. The gaps under Coverage may apply to it/);
  expect(await (await show({ nodes: 1, unchanged: 1 })).find('db1')).toMatch(/either unchanged or was not compared/);
});

test('100,000 nodes that each name themselves share one message, and a variant keeps its own', async () => {
  const tally = new Tally();
  for (let n = 0; n < 100_000; n++) {
    const hint = n === 7 ? 'Ask the owner.' : undefined;
    tally.failed(`n${n}`, [{ severity: 'error', code: 'fail', message: `No role for n${n}`, hint }]);
  }
  expect(formatPage(SUBJECT, tally.report()).length).toBeLessThan(1_000_000);
  const { texts, find } = await show({ ...tally.report(), unchangedNodes: [] });
  await find('n99999');
  expect(await texts('.lines div')).toEqual(['error[fail]: No role for n99999']);
  await find('n7');
  expect(await texts('.lines div')).toEqual(['error[fail]: No role for n7', ' hint: Ask the owner.']);
});
