import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { CLI, FIXTURES } from '../support/cli.ts';

test('serves renders on loopback', async () => {
  const server = spawn(process.execPath, [CLI, 'serve', '--port', '0', ...FIXTURES]);
  onTestFinished(() => server.kill());
  const [greeting] = await once(server.stdout, 'data');
  const [url] = /http:\/\/127\.0\.0\.1:\d+/.exec(greeting);
  const reply = await fetch(`${url}/v1/render`, {
    method: 'POST',
    headers: { accept: 'text/plain', 'content-type': 'application/json' },
    body: JSON.stringify({ source: '<%= $os[name] %>', node: 'web01.example.com' }),
  });
  expect(await reply.text()).toBe('Debian');
});

test('warns of a facts folder that is not there', async () => {
  const server = spawn(process.execPath, [CLI, 'serve', '--port', '0', ...FIXTURES, '--factsdir', 'misspelt']);
  onTestFinished(() => server.kill());
  expect(String(await once(server.stderr, 'data'))).toContain('There is no folder misspelt');
});
