import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { CLI, folderWith } from '../support/cli.ts';

const ROOT = 'environments/production';
const TEMPLATES = `${ROOT}/modules/app/templates`;

async function serve(manifest, files) {
  const folder = folderWith({ [`${ROOT}/manifests/site.pp`]: manifest, 'facts/web.json': '{}', ...files });
  const flags = ['--environmentpath', 'environments', '--factsdir', 'facts', '--basemodulepath', 'base'];
  const server = spawn(process.execPath, [CLI, 'serve', '--port', '0', ...flags], { cwd: folder });
  onTestFinished(() => server.kill());
  const [url] = /http:\S+/.exec((await once(server.stdout, 'data'))[0]);
  const post = (route, fields, headers) => {
    const body = JSON.stringify({ environment: 'production', edits: {}, ...fields });
    return fetch(`${url}/playground/${route}`, { method: 'POST', body, headers });
  };
  return {
    folder,
    post,
    view: async (file, edits = {}) => (await post('node', { node: 'web', file, edits })).json(),
    async report(edits) {
      const last = (await (await post('fleet', { edits })).text()).trim().split('\n').at(-1);
      return (await fetch(url + JSON.parse(last).report)).text();
    },
  };
}

test('an edit reaches every node, by whatever name the file is read, and is not saved', async () => {
  const nodes = Array.from({ length: 19 }, (_, at) => [`facts/n${at}.json`, JSON.stringify({ linked: at % 2 === 0 })]);
  const { folder, report } = await serve(
    "if $facts['linked'] { file { '/a': content => epp('app/link') } } file { '/now': content => \"${Timestamp()}\" }",
    { ...Object.fromEntries(nodes), 'facts/broken.json': '{', [`${TEMPLATES}/a.epp`]: 'old\n' },
  );
  symlinkSync('a.epp', join(folder, TEMPLATES, 'link.epp'));
  const page = await report({ 'app/a.epp': 'new\n' });
  expect(page).toMatch(/<b>10<\/b> unchanged.*<b>10<\/b> changed.*<b>1<\/b> failed/s);
  expect(page).not.toContain('no node used');
  expect(readFileSync(join(folder, TEMPLATES, 'a.epp'), 'utf8')).toBe('old\n');
});

test('marks as secrets what holds a Sensitive value, even as plain text or in a file that does not print it', async () => {
  const { view } = await serve(
    `$values = { 'plain' => 1, 'inner' => [Sensitive('hunter2')], 'text' => stdlib::to_yaml(Sensitive('hunter2')) }
    file { '/open': content => epp('app/a.epp', $values) }
    file { '/quiet': content => epp('app/a.epp', { 'plain' => 2 }), show_diff => false }`,
    { [`${TEMPLATES}/a.epp`]: 'plain is <%= $plain %>' },
  );
  const secrecy = async (path) => {
    const { file } = await view(path);
    return [file.sensitive, ...file.templates[0].calls[0].passed.map(({ sensitive }) => sensitive)];
  };
  expect(await secrecy('/open')).toEqual([false, false, true, true]);
  expect(await secrecy('/quiet')).toEqual([true, true]);
});

test("refuses other origins, bad bodies, and edits of anything but a module's templates", async () => {
  const { post, folder } = await serve('', { [`${TEMPLATES}/a.epp`]: 'a', 'outside.erb': 'private' });
  for (const route of ['node', 'render', 'fleet']) {
    expect((await post(route, {}, { origin: 'http://localhost:1' })).status, route).toBe(403);
    expect((await post(route, { environment: '..' })).status, route).toBe(400);
  }
  const outside = join(folder, 'outside.erb');
  for (const name of ['app/../manifests/a.epp', 'app/init.pp', 'nope/a.epp', outside]) {
    expect((await post('node', { node: 'web', edits: { [name]: '' } })).status, name).toBe(404);
  }
  symlinkSync(outside, join(folder, TEMPLATES, 'link.erb'));
  for (const template of [outside, 'app/link.erb']) {
    const answer = await (await post('render', { template, classes: [], edits: { 'app/a.epp': 'b' } })).json();
    expect(answer).toMatchObject({ ok: false, diagnostics: [{ code: 'unknown-template' }] });
  }
});
