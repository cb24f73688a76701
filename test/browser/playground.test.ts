import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { ROOT } from '../support/cli.ts';
import { launchChromium } from './chromium.ts';
import { enter, pick, serve, settled, siteWith, textOf, visitor, write } from './playground-page.ts';

const HTML = '<img src=x onerror="document.title=1"><b>bold</b>';
const TEMPLATES = 'environments/production/modules/app/templates';

const [browser, example] = await Promise.all([launchChromium(), serve(join(ROOT, 'examples'))]);
const visit = visitor(browser);
afterAll(async () => {
  await Promise.all([browser.close(), example.stop()]);
});

test('opens on a real render, and every example template renders as it opens', async () => {
  const page = await visit(example);
  expect(await textOf(page, 'output')).toContain('db01.example.com');
  await pick(page, 'Template', 'balancer/backend.epp');
  expect(await textOf(page, 'output')).toBe(
    'backend example\n  balance leastconn\n  server example example:8080 check\n',
  );
  await pick(page, 'Template', 'timesync/chrony.conf.epp');
  expect(await page.getByLabel('Classes').inputValue()).toBe('timesync');
  expect(await textOf(page, 'output')).toContain('makestep 0.1');
  await pick(page, 'Template', 'balancer/haproxy.cfg.epp');
  await pick(page, 'Node', 'lb01.example.com');
  expect(await textOf(page, 'output')).toContain('server web03 192.0.2.13:8080 check backup');
  const reads = await page.locator('#reads').textContent();
  expect(reads).toMatch(/processors\.count.*balancer::pools data\/nodes\/lb01.*balancer\/backend\.epp/);
  await pick(page, 'Template', 'timesync/chrony.conf.epp');
  const production = await textOf(page, 'source');
  await pick(page, 'Environment', 'staging');
  expect(await textOf(page, 'source')).toContain('$timesync::servers');
  expect(await textOf(page, 'source')).not.toBe(production);
});

test('marks errors and lint findings in place, and leads to them', async () => {
  const page = await visit(example);
  await enter(page, 'Values', '{}');
  await enter(page, 'Source', "😀😀 <%= $nope %>\n<%= $facts['osfamily'] %>");
  expect(await page.locator('#source .cm-lintRange-error').allTextContents()).toEqual(['$nope']);
  expect(await page.locator('#source .cm-lintRange-warning').count()).toBe(1);
  expect(await page.locator('#problems code').allTextContents()).toEqual(['unknown-variable', 'legacy-fact']);
  expect(await textOf(page, 'output')).toBe('');
  await page.getByRole('button', { name: 'Source 1:8' }).press('Enter');
  await page.keyboard.insertText('false and ');
  await settled(page);
  expect(await textOf(page, 'output')).toBe('😀😀 false\n');
  await enter(page, 'Values', "{ 'a' => $missing }");
  expect(await page.locator('#values .cm-lintRange-error').allTextContents()).toEqual(['$missing']);
});

test('never shows a reply that an edit has overtaken', async () => {
  const page = await visit(example);
  const { promise: held, resolve: hold } = Promise.withResolvers();
  await page.route('**/playground/render', hold, { times: 1 });
  await write(page, 'Source', 'old');
  const route = await held;
  const response = await route.fetch();
  await enter(page, 'Source', 'new');
  await route.fulfill({ response });
  // The page has either given the request up, or now gets its reply. A later round trip lets it act on that.
  await (await route.request().response())?.finished();
  await page.evaluate(() => fetch('/v1/nodes').then((reply) => reply.text()));
  expect(await textOf(page, 'output')).toBe('new');
});

test('shows whitespace on request, and a Sensitive output only when asked', async () => {
  const page = await visit(example);
  await enter(page, 'Source', 'a \tb\nc');
  const marks = page.locator('#output :is(.cm-highlightSpace, .cm-highlightTab, .cm-lineEnd)');
  expect(await marks.count()).toBe(0);
  await page.getByLabel('Whitespace').check();
  expect(await marks.count()).toBe(3);
  expect(await page.getByRole('status').textContent()).toBe('2 lines, 6 bytes, no final newline');
  await enter(page, 'Source', "<%= Sensitive(upcase('secret')) %>");
  expect(await page.content()).not.toContain('SECRET');
  await page.getByRole('button', { name: 'Reveal' }).click();
  expect(await textOf(page, 'output')).toBe('SECRET');
  await pick(page, 'Node', 'web01.example.com');
  expect(await page.content()).not.toContain('SECRET');
});

test('keeps edits across templates, can undo a revert, and asks before leaving', async () => {
  const page = await visit(example);
  await enter(page, 'Source', 'mine');
  await pick(page, 'Template', 'timesync/chrony.conf.epp');
  await pick(page, 'Template', { label: 'motd/motd.epp (edited)' });
  expect(await textOf(page, 'output')).toBe('mine');
  await page.getByRole('button', { name: 'Revert' }).click();
  expect(await textOf(page, 'source')).toContain('Managed by');
  await page.keyboard.press('ControlOrMeta+z');
  expect(await textOf(page, 'source')).toBe('mine');
  const asked = page.waitForEvent('dialog');
  await page.evaluate(() => void setTimeout(() => location.reload()));
  const dialog = await asked;
  expect(dialog.type()).toBe('beforeunload');
  await dialog.dismiss();
});

test('Tab visits every control in turn', async () => {
  const page = await visit(example);
  const visited = [];
  for (let presses = 0; presses < 13; presses++) {
    await page.keyboard.press('Tab');
    visited.push(
      await page.evaluate(
        () => document.activeElement.ariaLabel ?? (document.activeElement.id || document.activeElement.name),
      ),
    );
  }
  expect(visited).toEqual([
    'environment',
    'node',
    'template',
    'classes',
    'file',
    'Copy the template',
    'Download the template',
    'Source',
    'Values',
    'Copy the output',
    'Download the output',
    'Output',
    'whitespace',
  ]);
});

test('follows a dark scheme, and fits a phone', async () => {
  const page = await visit(example, { colorScheme: 'dark', viewport: { width: 360, height: 700 } });
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  const dark = await background();
  await page.emulateMedia({ colorScheme: 'light' });
  await expect.poll(background, { timeout: 30_000 }).not.toBe(dark);
});

test('shows HTML in names, facts, outputs and messages as text, and keeps carriage returns', async () => {
  const site = await siteWith({
    [`${TEMPLATES}/<b>a.epp`]: "<%= $facts['<i>note'] %><% notice($facts['<i>note']) %>\r\n",
    'facts/web.json': JSON.stringify({ '<i>note': HTML }),
    'facts/x<img src=x>.json': '{}',
  });
  const page = await visit(site);
  expect(await textOf(page, 'output')).toContain(HTML);
  expect(await page.getByRole('status').textContent()).toBe(`1 line, ${HTML.length + 2} bytes`);
  expect(await page.locator('#problems').textContent()).toContain(HTML);
  expect(await page.locator('#reads').textContent()).toContain('<i>note');
  expect(await page.locator('#template').textContent()).toContain('app/<b>a.epp');
  expect(await page.locator('img[src=x], i, header b, p b, .cm-line b').count()).toBe(0);
  expect(await page.title()).toBe('eppic playground');
});

test('finds a node and a template beyond the first page', async () => {
  const numbered = (count, entry) => Array.from({ length: count }, (_, index) => entry(1000 + index));
  const site = await siteWith(
    Object.fromEntries([
      ...numbered(450, (number) => [`facts/web${number}.json`, '{}']),
      ...numbered(1005, (number) => [`${TEMPLATES}/${number}.epp`, `${number} <%= $trusted['certname'] %>`]),
    ]),
  );
  const page = await visit(site);
  await pick(page, 'Template', 'app/2004.epp');
  const node = page.getByRole('combobox', { name: 'Node' });
  await node.fill('web144');
  await page.waitForSelector('#node-names [value=web1449]', { state: 'attached' });
  await settled(page);
  expect(await page.locator('#problems').textContent()).toContain("no facts for the node 'web144'");
  await node.fill('web1449');
  await settled(page);
  expect(await textOf(page, 'output')).toBe('2004 web1449');
});

test('works with no templates or facts, and says when the server has gone', async () => {
  const site = await siteWith({ 'facts/.gitkeep': '' });
  const page = await visit(site);
  expect(await textOf(page, 'output')).toBe('Hello, world!\n');
  expect(await page.locator('#alert').isVisible()).toBe(false);
  await site.stop();
  await enter(page, 'Source', 'later');
  expect(await page.locator('#problems').textContent()).toContain('The server did not answer');
  expect(await textOf(page, 'output')).toBe('');
});

test("sets a strict policy, and gives the text of nothing but the environment's templates", async () => {
  const { url, folder } = await siteWith({
    [`${TEMPLATES}/a.epp`]: '<%= broken',
    [`${TEMPLATES}/key.pem`]: 'private',
    [`${TEMPLATES}/../files/b.epp`]: 'private',
    'outside.epp': 'private',
  });
  symlinkSync(join(folder, 'outside.epp'), join(folder, TEMPLATES, 'link.epp'));
  expect((await fetch(url)).headers.get('content-security-policy')).toMatch(/^default-src 'none'; script-src 'self';/);
  const read = (query) => fetch(`${url}/playground/template?${new URLSearchParams(query)}`);
  expect(await (await read({ name: 'app/a.epp' })).json()).toMatchObject({ source: '<%= broken' });
  const absolute = join(folder, TEMPLATES, '../files/b.epp');
  for (const name of ['', 'app/key.pem', 'app/../files/b.epp', absolute, 'app/link.epp']) {
    const reply = await read({ name });
    expect([404, 422], name).toContain(reply.status);
    expect(await reply.text()).not.toContain('private');
  }
  expect((await read({ name: 'app/a.epp', environment: '..' })).status).toBe(404);
});
