// `link/..` is the folder above the link's target. Beside the link lie decoys, which reading it as text would find.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { createEpp } from '../../lib/index.ts';
import { LocalFactsStore } from '../../lib/stores/local/local-facts-store.ts';
import { namedPath } from '../../lib/stores/local/named-path.ts';
import { Hash } from '../../lib/values/hash.ts';
import { run, scripted } from '../cli/client/support.ts';
import { CLI, epp, folderWith } from '../support/cli.ts';

function linked() {
  const filesIn = (folder, word) =>
    Object.entries({
      'facts/web.json': `{"a": "${word}"}`,
      'modules/m/templates/t.epp': `${word}\n`,
      'checked/t.epp': word === 'real' ? 'sound' : '<%= broken',
      'overlay/functions/f.pp': `function f() { '${word}' }`,
      out: word,
    }).map(([name, text]) => [folder + name, text]);
  const files = [...filesIn('real/', 'real'), ...filesIn('', 'decoy'), ['real/inner/deep/file', '']];
  const cwd = folderWith(Object.fromEntries(files));
  symlinkSync('real/inner', join(cwd, 'link'));
  return cwd;
}

test.each([
  ['render -e <%=$a%> --node web --factsdir link/../facts', 0, /^real/],
  ['render -e <%=f()%> --overlay link/../overlay', 0, /^real/],
  ['validate link/../checked', 0, /^$/],
  ['validate link/../checked/t.epp', 0, /^$/],
  ['dump link/../checked/t.epp', 0, /sound/],
  ['lint link/../checked', 0, /1 template: no findings/],
  ['diff m/t.epp --from modules --to none:link/../modules --factsdir facts', 1, /-decoy\n\+real/],
  // These two are what Puppet does.
  ['render m/t.epp --modulepath link/../modules', 0, /^decoy/],
  ['render link/../modules/m/templates/t.epp', 0, /^decoy/],
])('%s', (words, status, stdout) => {
  expect(epp(words.split(' '), { cwd: linked() })).toMatchObject({ status, stdout: expect.stringMatching(stdout) });
});

test('--output replaces or makes the file that the system would open', () => {
  const cwd = linked();
  for (const path of ['link/../out', 'link/../inner/new']) epp(['render', '-e', 'new', '-o', path], { cwd });
  const texts = ['out', 'real/out', 'real/inner/new'].map((path) => readFileSync(join(cwd, path), 'utf8'));
  expect(texts).toEqual(['decoy', 'new', 'new']);
});

test('push checks the folder that the system would open', async () => {
  const { url } = await scripted([200, { environment: 'production' }]);
  const { stderr } = await run(['push', 'link/../inner', '--endpoint', url], { cwd: linked() });
  expect(stderr).toContain('real/inner has no environment.conf');
});

test('the library and the facts store read and write there too', async () => {
  const cwd = linked();
  const [factsdir, overlay] = [`${cwd}/link/../facts`, [`${cwd}/link/../overlay`]];
  const request = { source: '<%= $a %> <%= f() %>', node: 'web' };
  expect(createEpp({ factsdir, overlay }).render(request).output).toBe('real real');
  await new LocalFactsStore(factsdir).put({ node: 'db', facts: Hash.of({}), reportedAt: 0 });
  expect(readdirSync(`${cwd}/real/facts`)).toEqual(['db.json', 'web.json']);
});

test.each(['link/deep', 'link/deep/../x', 'real/../link', 'absent/../x'])('%s keeps its spelling', (path) => {
  const named = `${linked()}/${path}`;
  expect(namedPath(named)).toBe(named);
});

test('serve keeps its state there', async () => {
  const cwd = linked();
  const server = spawn(process.execPath, [CLI, 'serve', '--port', '0', '--statedir', 'link/../new/state'], { cwd });
  const exited = once(server, 'exit');
  onTestFinished(async () => {
    server.kill();
    await exited;
  });
  const url = /http\S+/.exec(await once(server.stdout, 'data'));
  await fetch(`${url}/v1/jobs/j`, { method: 'PUT', body: '{"files": {"t": "m/t.epp"}}' });
  expect(readdirSync(`${cwd}/real/new`)).toEqual(['state']);
});
