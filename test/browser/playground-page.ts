import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished } from 'vitest';
import { CLI, folderWith } from '../support/cli.ts';

export async function serve(site, port = '0') {
  const folders = ['--environmentpath', 'environments', '--factsdir', 'facts', '--basemodulepath', 'base'];
  const server = spawn(process.execPath, [CLI, 'serve', '--port', port, ...folders], { cwd: site });
  const exited = once(server, 'exit');
  const [greeting] = await once(server.stdout, 'data');
  const stop = () => {
    server.kill();
    return exited;
  };
  return { url: /http:\S+/.exec(greeting)[0], stop };
}

export async function siteWith(files) {
  const folder = folderWith(files);
  const server = await serve(folder);
  onTestFinished(server.stop);
  return { ...server, folder };
}

/** Every test also checks that the page throws nothing, breaks no policy and calls only its server. */
export const visitor =
  (browser) =>
  async ({ url }, options = {}, query = '') => {
    const page = await browser.newPage(options);
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => /Content.Security.Policy/i.test(message.text()) && faults.push(message.text()));
    page.on(
      'request',
      (request) =>
        request
          .url()
          .replace(/^blob:/, '')
          .startsWith(`${url}/`) || faults.push(request.url()),
    );
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(`${url}/${query}`);
    await settled(page);
    return page;
  };

export const settled = (page) => page.waitForSelector('#result[aria-busy=false]');
export const editor = (page, name) => page.getByRole('textbox', { name });
export const textOf = async (page, id) => (await page.locator(`#${id} .cm-line`).allTextContents()).join('\n');

export async function write(page, name, text) {
  await editor(page, name).press('ControlOrMeta+a');
  await page.keyboard.insertText(text);
}

export async function enter(page, name, text) {
  await write(page, name, text);
  await settled(page);
}

export async function pick(page, name, value) {
  await page.getByRole('combobox', { name }).selectOption(value);
  await settled(page);
}
