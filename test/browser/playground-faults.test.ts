import { afterAll, expect, onTestFinished, test } from 'vitest';
import { launchChromium } from './chromium.ts';
import { serve, settled, siteWith, textOf, visitor } from './playground-page.ts';

const APP = 'environments/production/modules/app';

const browser = await launchChromium();
afterAll(() => browser.close());

async function visit(files, options = {}) {
  const server = await siteWith({ 'facts/.keep': '', ...files });
  return { page: await visitor(browser)(server, options), server, folder: server.folder };
}

async function append(page, text) {
  await page.getByRole('textbox', { name: 'Source' }).press('ControlOrMeta+End');
  await page.keyboard.insertText(text);
  await settled(page);
}

/** The first line in view, once the editor has drawn. */
function topLine(page) {
  return page.locator('#output .cm-scroller').evaluate(async (scroller) => {
    for (let frame = 0; frame < 4; frame++) await new Promise(requestAnimationFrame);
    const { top } = scroller.getBoundingClientRect();
    const lines = [...scroller.querySelectorAll('.cm-line')];
    return lines.find((line) => line.getBoundingClientRect().bottom > top + 4)?.textContent;
  });
}

test.each([1280, 390])('the output keeps its place while typing, even across an error, at %i wide', async (width) => {
  const template = '<% Integer[1, 2000].each |$n| { -%>\n<%= $n %>\n<% } -%>\n';
  const { page } = await visit({ [`${APP}/templates/long.epp`]: template }, { viewport: { width, height: 800 } });
  await page.locator('#output .cm-scroller').evaluate((scroller) => scroller.scrollTo(0, 20_000));
  const line = await topLine(page);
  expect(Number(line)).toBeGreaterThan(500);

  await append(page, 'end');
  expect(await topLine(page)).toBe(line);
  await append(page, '<%= (');
  expect(await page.locator('#status').textContent()).toBe('The render failed');
  await append(page, '1');
  await append(page, ') %>');
  expect(await topLine(page)).toBe(line);

  await page.getByRole('textbox', { name: 'Source' }).press('ControlOrMeta+Home');
  await page.keyboard.press('ArrowDown');
  await page.keyboard.insertText('line ');
  await settled(page);
  expect(await topLine(page)).toBe(`line ${line}`);
});

test('when the server is back, the banner goes and the edit is rendered', async () => {
  const { page, server, folder } = await visit({ [`${APP}/templates/a.epp`]: 'a', [`${APP}/templates/b.epp`]: 'b' });
  await server.stop();
  await append(page, ', edited');
  await page.getByRole('combobox', { name: 'Template' }).selectOption('app/b.epp');
  await expect.poll(() => page.getByRole('alert').textContent()).toContain('did not answer');
  await settled(page);

  onTestFinished((await serve(folder, new URL(server.url).port)).stop);
  await page.locator('#alert').waitFor({ state: 'hidden', timeout: 10_000 });
  await expect.poll(() => textOf(page, 'output'), { timeout: 10_000 }).toBe('a, edited');
  expect(await textOf(page, 'source')).toBe('a, edited');
  expect(await page.locator('#problems').textContent()).not.toContain('did not answer');
});

test('a Hiera key that fell back to a default says so, and one that had none is not found', async () => {
  const { page } = await visit({
    [`${APP}/manifests/init.pp`]: 'class app (Integer $port = 80) {}',
    [`${APP}/templates/a.epp`]: "<%= $app::port %> <%= lookup('owner', undef, undef, 'root') %>",
  });
  await append(page, "<%= lookup('absent') %>");
  expect(await page.locator('#reads dd div').allTextContents()).toEqual([
    'app::port not set, so the default was used',
    'owner not set, so the default was used',
    'absent not found',
  ]);
});

test('the values spell out an alias, and their samples fit', async () => {
  const { page } = await visit({
    [`${APP}/types/port.pp`]: 'type App::Port = Integer[1, 1023]',
    [`${APP}/types/server.pp`]: 'type App::Server = Struct[{host => String[1], port => App::Port}]',
    [`${APP}/templates/a.epp`]:
      '<% | App::Server $server, Tuple[Enum[tcp, udp], Pattern[/^v\\d+$/]] $pair | %><%= [$server, $pair] %>',
  });
  expect(await textOf(page, 'values')).toContain(
    "# App::Server = Struct[{'host' => String[1], 'port' => App::Port = Integer[1, 1023]}]",
  );
  expect(await textOf(page, 'output')).toBe('[{host => example, port => 1}, [tcp, v1]]');
});
