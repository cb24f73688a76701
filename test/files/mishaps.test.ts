import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test } from 'vitest';
import { scripted } from '../cli/client/support.ts';
import { CLI, folderWith } from '../support/cli.ts';

const ENDLESS = "<%= epp('m/endless.epp') %>";
const SITE = { 'old/m/templates/t.epp': 'a', 'new/m/templates/t.epp': 'b', 'facts/web.json': '{}', out: 'old' };
const DIFF = ['diff', 'm/t.epp', '--from', 'old', '--to', 'new', '--factsdir', 'facts'];

/** `setup` is shell code that comes first, such as a limit or a redirection. */
function start(args, cwd, setup = ':') {
  const env = { ...process.env, EPP_ENDPOINT: '', EPP_BUCKET: '' };
  const child = spawn('sh', ['-c', `${setup}; exec "$@"`, 'sh', process.execPath, CLI, ...args], { cwd, env });
  onTestFinished(() => void child.kill('SIGKILL'));
  let stderr = '';
  child.stderr.on('data', (chunk) => {
    stderr += chunk;
  });
  const ended = once(child, 'close').then(([status, signal]) => ({ status, signal, stderr }));
  return { child, ended };
}

/** A render that reaches ENDLESS says so and then spins, so that no limit can end it before the signal does. */
function startEndless(args, files = {}) {
  const cwd = folderWith({
    ...files,
    'modules/m/templates/endless.epp': '',
    'hook.mjs': `import fs from 'node:fs';
      import { syncBuiltinESMExports } from 'node:module';
      const { readFileSync } = fs;
      fs.readFileSync = (path, ...rest) => {
        if (!String(path).endsWith('endless.epp')) return readFileSync(path, ...rest);
        fs.writeSync(2, 'Under way\\n');
        for (;;);
      };
      syncBuiltinESMExports();`,
  });
  const started = start([...args, '--modulepath', 'modules'], cwd, 'export NODE_OPTIONS=--import=./hook.mjs');
  return { ...started, cwd, underWay: once(started.child.stderr, 'data') };
}

describe.runIf(existsSync('/dev/full'))('a full disk', () => {
  test.each([
    [['batch'], 1],
    [DIFF, 2],
    [['lint', 'new'], 2],
    [['serve', '--port', '0'], 1],
  ])('ends %j with one line', async (args, status) => {
    const { child, ended } = start(args, folderWith(SITE), 'exec >/dev/full');
    // The others may have ended by now, and a write to them would fail.
    if (args[0] === 'batch') child.stdin.end('{"source":"a"}\n');
    const stderr = "error[unwritable]: Can't write to standard output: the disk is full\n";
    expect(await ended).toMatchObject({ status, stderr });
  });

  test('leaves --output as it was', async () => {
    const cwd = folderWith({ out: 'old' });
    const { ended } = start(['render', '-e', '<%= sprintf("%9000d", 1) %>', '-o', 'out'], cwd, 'ulimit -f 1');
    expect(await ended).toMatchObject({ status: 1, stderr: expect.stringContaining('limit on file size') });
    expect([readdirSync(cwd), readFileSync(`${cwd}/out`, 'utf8')]).toEqual([['out'], 'old']);
  });

  test("leaves a server's facts as they were, and Ctrl-C then stops it cleanly", async () => {
    const cwd = folderWith({ 'web.json': '{"a":1}' });
    const { child, ended } = start(['serve', '--port', '0', '--factsdir', '.'], cwd, 'ulimit -f 1');
    const url = `${/http\S+/.exec(await once(child.stdout, 'data'))}/v1/nodes/web/facts`;
    const reply = await fetch(url, { method: 'PUT', body: `a: ${'x'.repeat(9000)}` });
    expect(reply.status).toBeGreaterThanOrEqual(500);
    expect(await (await fetch(url)).text()).toBe('{"a":1}');
    child.kill('SIGINT');
    expect(await ended).toMatchObject({ status: 0, stderr: expect.stringMatching(/Stopping\.\n$/) });
    expect(readdirSync(cwd)).toEqual(['web.json']);
  });
});

test('a closed pipe ends a batch whose input is still open', async () => {
  const { child, ended } = start(['batch'], folderWith({}));
  child.stdout.destroy();
  child.stdin.write('{"source":"a"}\n');
  expect(await ended).toMatchObject({ status: 1, stderr: expect.stringMatching(/^.*the pipe was closed\n$/) });
});

test('an unreadable file is named, and nothing is written or sent', async () => {
  const cwd = folderWith(SITE);
  // Not even root can read a link to itself.
  symlinkSync('loop', `${cwd}/loop`);
  const { url, requests } = await scripted([200]);
  const commands = [
    ['render', '-e', 'new', '--facts', 'loop', '-o', 'out'],
    [...DIFF, '--values_file', 'loop'],
    ['facts', 'push', 'facts', 'loop', '--endpoint', url],
  ];
  const stderr = "error[unreadable]: Can't read loop: its symbolic links form a loop\n";
  const results = await Promise.all(commands.map((args) => start(args, cwd).ended));
  expect(results).toMatchObject([1, 2, 1].map((status) => ({ status, stderr })));
  expect([readFileSync(`${cwd}/out`, 'utf8'), requests]).toEqual(['old', []]);
});

describe('Ctrl-C', () => {
  const INTERRUPTED = { signal: 'SIGINT', stderr: 'Under way\nInterrupted.\n' };

  test('breaks into a render, and leaves --output as it was', async () => {
    const { child, ended, cwd, underWay } = startEndless(['render', '-e', ENDLESS, '-o', 'out'], { out: 'old' });
    await underWay;
    child.kill('SIGINT');
    expect(await ended).toMatchObject(INTERRUPTED);
    expect([readdirSync(cwd), readFileSync(`${cwd}/out`, 'utf8')]).toEqual([['hook.mjs', 'modules', 'out'], 'old']);
  });

  test('breaks into a batch, after whole answers', async () => {
    const { child, ended, underWay } = startEndless(['batch']);
    const stdout = text(child.stdout);
    child.stdin.write(`{"id":1,"source":"a"}\n${JSON.stringify({ source: ENDLESS })}\n`);
    await underWay;
    child.kill('SIGINT');
    expect(await ended).toMatchObject(INTERRUPTED);
    expect(JSON.parse(await stdout)).toMatchObject({ id: 1, output: 'a' });
  });

  test('ends a render whose reader has stalled', async () => {
    const { child } = start(['render', '-e', '<%= sprintf("%4000000d", 1) %>'], folderWith({}));
    await once(child.stdout, 'readable');
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
  });

  test.each([
    ['facts', 'push', 'facts'],
    ['push', '.', '--force'],
  ])('says how to finish %s %s', async (...args) => {
    const silent = createServer();
    await once(silent.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => silent.close().closeAllConnections());
    const { child, ended } = start(
      [...args, '--endpoint', `http://127.0.0.1:${silent.address().port}`],
      folderWith(SITE),
    );
    await once(silent, 'request');
    child.kill('SIGINT');
    expect(await ended).toMatchObject({ signal: 'SIGINT', stderr: expect.stringContaining('Push again') });
  });
});
