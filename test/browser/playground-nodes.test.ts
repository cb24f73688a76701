import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { ROOT } from '../support/cli.ts';
import { launchChromium } from './chromium.ts';
import { editor, enter, pick, serve, settled, siteWith, textOf, visitor } from './playground-page.ts';

const PRODUCTION = 'environments/production';
const TEMPLATES = `${PRODUCTION}/modules/app/templates`;
const SOON = { timeout: 20_000 };

const [browser, example] = await Promise.all([launchChromium(), serve(join(ROOT, 'examples'))]);
const visit = visitor(browser);
afterAll(() => Promise.all([browser.close(), example.stop()]));

const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
const shown = (page, selector) => page.locator(selector).innerText();
const queryOf = (page) => Object.fromEntries(new URL(page.url()).searchParams);

async function openFile(page, name) {
  await page.getByRole('radio', { name }).check();
  await settled(page);
}

async function append(page, text) {
  await editor(page, 'Source').press('ControlOrMeta+End');
  await page.keyboard.insertText(text);
  await settled(page);
}

async function downloaded(page, button) {
  const [download] = await Promise.all([page.waitForEvent('download'), press(page, button)]);
  return [download.suggestedFilename(), readFileSync(await download.path(), 'latin1')];
}

async function compareFleet(page) {
  await press(page, 'Compare the fleet');
  const report = page.frameLocator('#report iframe');
  await report.locator('#coverage').waitFor();
  return report;
}

function smallSite(files = {}) {
  return siteWith({
    [`${PRODUCTION}/manifests/site.pp`]: "file { '/a': content => epp('app/a.epp') }",
    [`${TEMPLATES}/a.epp`]: 'one\n',
    'facts/web.json': '{}',
    ...files,
  });
}

test("opens the EPP behind a concat file with its real values, and shows an edit's effect on the file", async () => {
  const page = await visit(example);
  await openFile(page, '/etc/nftables.conf');
  expect(await page.locator('#template').inputValue()).toBe('firewall/allow.epp');
  expect(await shown(page, '#calls')).toMatch(/allow\.pp:11\s+\$service\s+'postgresql'\s+\$port\s+5432.*'ssh'/s);
  await append(page, '    # port <%= $port %>\n');
  expect(await textOf(page, 'output')).toMatch(/flush ruleset.*# port 5432.*# port 22/s);
  expect(await page.locator('#diff .added').allTextContents()).toEqual(['+    # port 5432', '+    # port 22']);
  expect(await page.locator('#files label:has(.changed) code').allTextContents()).toEqual(['/etc/nftables.conf']);

  await append(page, '<%= $nope %>');
  expect(await page.locator('#source .cm-lintRange-error').allTextContents()).toEqual(['$nope']);
  expect(await shown(page, '#change-summary')).toBe('Not compared');
  expect(await textOf(page, 'output')).toBe('');
});

test('lists nested templates, and an edit of the inner one reaches the file', async () => {
  const page = await visit(example, {}, '?node=lb01.example.com&file=/etc/haproxy/haproxy.cfg');
  expect(await page.locator('#template option').allTextContents()).toEqual([
    'balancer/haproxy.cfg.epp',
    'balancer/backend.epp',
  ]);
  expect(await shown(page, '#calls')).toMatch(/\$balancer::pools.*192\.0\.2\.13/s);
  await pick(page, 'Template', 'balancer/backend.epp');
  await enter(page, 'Source', '');
  expect(await textOf(page, 'output')).not.toContain('backend');
  expect(await page.locator('#template').inputValue()).toBe('balancer/backend.epp');
});

test('opens ERB with the variables that it read, in a file and by itself', async () => {
  const page = await visit(example);
  await openFile(page, '/etc/postgresql/tuning.conf');
  expect(await shown(page, '#calls')).toMatch(/@tuning.*'max_worker_processes' => \d/s);
  await append(page, '# <%= Marshal.load(Marshal.dump(@tuning)).size %> in <%= @title %>\n');
  expect(await page.locator('#diff .added').allTextContents()).toEqual(['+# 2 in profile::database']);
  expect(await shown(page, '#calls')).toMatch(/@title\s+'profile::database'/);

  await openFile(page, 'Any template');
  expect(await page.getByLabel('Classes').inputValue()).toBe('profile::database');
  expect(await textOf(page, 'values')).toContain("# 'tuning' =>");
  await enter(page, 'Values', "{ 'tuning' => { 'a' => 1 } }");
  expect(await textOf(page, 'output')).toBe('# Managed by Puppet.\na = 1\n# 1 in profile::database\n');
});

test("marks files that can't be known, hides secrets until Reveal, and gives a failed compile's error", async () => {
  const site = await smallSite({
    [`${PRODUCTION}/manifests/site.pp`]: `if $facts['broken'] { fail('No role') }
      file { '/remote': source => 'https://example.com/a' }
      file { '/secret': content => epp('app/a.epp', { 'key' => Sensitive(upcase('hunter2')) }) }`,
    [`${TEMPLATES}/a.epp`]: 'key=<%= $key %>\n',
    'facts/worse.json': '{"broken": true}',
  });
  const page = await visit(site);
  await openFile(page, '/remote unknown');
  expect(await shown(page, '#no-output')).toContain("can't be known");
  await openFile(page, '/secret sensitive');
  await append(page, 'again=<%= $key %>\n');
  expect(await page.content()).not.toContain('HUNTER2');
  expect(await page.locator('#copy-output:disabled, #download-output:disabled').count()).toBe(2);
  const report = await compareFleet(page);
  expect(await report.locator('html').innerHTML()).not.toContain('HUNTER2');
  await press(page, 'Close');
  await press(page, 'Reveal');
  expect(await page.locator('#diff .added').allTextContents()).toEqual(['+again=HUNTER2']);
  await press(page, 'Reveal values');
  expect(await shown(page, '#calls')).toContain("Sensitive('HUNTER2')");

  await openFile(page, '/remote');
  expect(await shown(page, '#change-summary')).toContain('Not compared');
  await openFile(page, '/secret');
  expect(await page.content()).not.toContain('HUNTER2');
  await pick(page, 'Node', 'worse');
  expect(await shown(page, '#compile-failure')).toMatch(/No role manifests\/site\.pp:1/);
});

test("shows a file whose template can't be edited, and scrolls a long list to it", async () => {
  const site = await smallSite({
    [`${PRODUCTION}/manifests/site.pp`]: `Integer[10, 70].each |$n| { file { "/\${n}": content => '' } }
      file { '/inline': content => inline_epp('<%= $a %> is inline', { 'a' => 1 }) }
      file { '/marked': content => template('app/marked.erb') }`,
    [`${TEMPLATES}/marked.erb`]: '\ufeffa marked template',
  });
  const page = await visit(site, {}, '?file=/marked');
  expect(await shown(page, '#no-source')).toContain('byte-order mark');
  expect(await textOf(page, 'output')).toContain('a marked template');
  expect(await page.locator('#file-choice').evaluate((list) => list.scrollTop)).toBeGreaterThan(1000);
  await page.getByLabel('Filter the files').fill('inl');
  await openFile(page, '/inline');
  expect(await page.locator('#files code').allTextContents()).toEqual(['/inline']);
  expect(await shown(page, '#calls')).toMatch(/\$a\s+1/);
  expect(await page.locator('#source').isVisible()).toBe(false);
});

test('shows in one step what the edits do to the fleet, and never an earlier answer', async () => {
  const page = await visit(example, {}, '?file=/etc/motd');
  expect(await page.locator('#compare').isDisabled()).toBe(true);
  await append(page, "<% if $facts['role'] == 'web' { %>Welcome\n<% } -%>\n");
  expect(await shown(page, '#change-summary')).toBe('Same as the saved code gives');
  let report = await compareFleet(page);
  expect(await report.locator('.counts').innerText()).toMatch(/5 nodes.*2 unchanged.*3 changed.*0 failed/s);
  await expect.poll(() => report.locator('#groups').innerText(), SOON).toMatch(/\/etc\/motd.*Welcome/s);
  await page.keyboard.press('Escape');

  await append(page, "<% if $facts['role'] == 'web' { fail('Not here') } -%>\n");
  report = await compareFleet(page);
  expect(await report.locator('.counts').innerText()).toMatch(/2 unchanged.*0 changed.*3 failed/s);
  await expect.poll(() => report.locator('#groups').innerText(), SOON).toContain('Not here');
});

test('takes the report away when the code changes on disk', async () => {
  const site = await smallSite();
  const page = await visit(site);
  await append(page, 'two\n');
  await compareFleet(page);
  writeFileSync(join(site.folder, PRODUCTION, 'manifests/site.pp'), '');
  await expect.poll(() => shown(page, '#fleet-status'), SOON).toContain('out of date');
  expect(await page.locator('#report iframe').count()).toBe(0);
  await press(page, 'Compare again');
  const coverage = page.frameLocator('#report iframe').locator('#coverage');
  expect(await coverage.innerText()).toMatch(/no node used.*app\/a\.epp/s);
});

test('copies and downloads the exact bytes of a file and of an edited template', async () => {
  const site = await smallSite({
    [`${PRODUCTION}/manifests/site.pp`]:
      "file { '/etc/a': content => epp('app/a.epp') } file { '/b.bin': content => Binary('/wA=') }",
    [`${TEMPLATES}/a.epp`]: '<%= 1 + 1 %>\r\n',
  });
  const page = await visit(site, { permissions: ['clipboard-read', 'clipboard-write'] }, '?file=/etc/a');
  const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
  await append(page, 'end');
  expect(await downloaded(page, 'Download the output')).toEqual(['a', '2\r\nend']);
  expect(await downloaded(page, 'Download the template')).toEqual(['a.epp', '<%= 1 + 1 %>\r\nend']);
  await press(page, 'Copy the output');
  await expect.poll(clipboard).toBe('2\r\nend');
  await press(page, 'Copy the template');
  await expect.poll(clipboard).toBe('<%= 1 + 1 %>\r\nend');
  await openFile(page, '/b.bin');
  expect(await downloaded(page, 'Download the output')).toEqual(['b.bin', '\xff\0']);
  expect(readFileSync(join(site.folder, TEMPLATES, 'a.epp'), 'utf8')).toBe('<%= 1 + 1 %>\r\n');
});

test('keeps the choices in the URL, and nothing else, through Back and Forward', async () => {
  const page = await visit(example);
  await enter(page, 'Values', "{ 'owner' => 'private' }");
  await pick(page, 'Node', 'web01.example.com');
  await openFile(page, '/etc/motd');
  await append(page, 'private');
  await pick(page, 'Environment', 'staging');
  const place = { environment: 'staging', node: 'web01.example.com', file: '/etc/motd', template: 'motd/motd.epp' };
  expect(queryOf(page)).toEqual(place);
  const other = await visit(example, {}, new URL(page.url()).search);
  expect(await textOf(other, 'output')).toBe(await textOf(page, 'output'));

  await page.goBack();
  await expect.poll(() => textOf(page, 'output'), SOON).toMatch(/^web01.*private$/s);
  await page.goBack();
  await page.goBack();
  await expect.poll(() => textOf(page, 'output'), SOON).toMatch(/^db01.*the private team/s);
  await page.goForward();
  await expect.poll(() => textOf(page, 'output'), SOON).toMatch(/^web01.*the private team/s);
  expect(await page.locator('#node').inputValue()).toBe('web01.example.com');
});

test.each([
  ['?environment=nope', '#alert', "no environment 'nope'"],
  ['?template=app/nope.epp', '#alert', "no template 'app/nope.epp'"],
  ['?node=nope&file=/etc/motd', '#compile-failure', "no facts for the node 'nope'"],
  ['?file=/nope', '#no-output', 'no file /nope'],
])('says what is wrong with the URL %s', async (query, where, message) => {
  expect(await shown(await visit(example, {}, query), where)).toContain(message);
});

test('Revert leaves the values and the classes', async () => {
  const page = await visit(example);
  await enter(page, 'Values', "{ 'owner' => 'night' }");
  await page.getByLabel('Classes').fill('timesync');
  expect(await page.locator('#revert').isDisabled()).toBe(true);
  await enter(page, 'Source', 'mine');
  await press(page, 'Revert');
  await settled(page);
  expect(await textOf(page, 'output')).toContain('the night team');
  expect(await page.getByLabel('Classes').inputValue()).toBe('timesync');
});

test('an unedited template follows the disk, and an edited one offers the choice', async () => {
  const site = await smallSite();
  const path = join(site.folder, TEMPLATES, 'a.epp');
  const conflict = async (change) => {
    change();
    await page.locator('#conflict').waitFor(SOON);
    await settled(page);
  };
  const page = await visit(site, {}, '?file=/a');
  writeFileSync(path, 'two\n');
  await expect.poll(() => textOf(page, 'output'), SOON).toBe('two\n');
  expect(await textOf(page, 'source')).toBe('two\n');
  expect(await page.locator('#revert').isDisabled()).toBe(true);

  await enter(page, 'Source', 'mine\n');
  await conflict(() => writeFileSync(path, 'three\n'));
  await press(page, 'Keep my edit');
  await settled(page);
  expect(await page.locator('#diff :is(.removed, .added)').allTextContents()).toEqual(['-three', '+mine']);
  await conflict(() => writeFileSync(path, 'four\n'));
  await press(page, 'Use the file on disk');
  expect(await textOf(page, 'source')).toBe('four\n');
  await page.keyboard.press('ControlOrMeta+z');
  expect(await textOf(page, 'source')).toBe('mine\n');

  writeFileSync(path, 'mine\n');
  await expect.poll(() => page.locator('#revert').isDisabled(), SOON).toBe(true);
  await append(page, 'more');
  await conflict(() => rmSync(path));
  expect(await shown(page, '#conflict')).toContain('removed from disk');
  expect(await textOf(page, 'source')).toBe('mine\nmore');
});

test('after a switch of environment, says where the edit is and leads back to it', async () => {
  const page = await visit(example);
  await enter(page, 'Source', 'mine');
  await pick(page, 'Environment', 'staging');
  expect(await shown(page, '#edits')).toContain('Nothing is edited in staging');
  await press(page, 'motd/motd.epp in production');
  await settled(page);
  expect(await textOf(page, 'output')).toBe('mine');
  expect(queryOf(page).environment).toBe('production');
});

test('the arrow keys move between files, and a file and the report fit a phone', async () => {
  const page = await visit(example, { viewport: { width: 360, height: 700 } }, '?file=/etc/motd');
  await page.getByRole('radio', { name: '/etc/motd' }).press('ArrowDown');
  await settled(page);
  expect(await page.evaluate(() => document.activeElement.value)).toBe('/etc/nftables.conf');
  expect(await textOf(page, 'output')).toContain('flush ruleset');
  await append(page, 'x');
  await compareFleet(page);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});
