import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith, ROOT } from '../support/cli.ts';

test('start:aws prints a request that works, and an interrupt leaves nothing behind', async () => {
  const temporary = folderWith({});
  const child = spawn(process.execPath, ['scripts/start-aws.ts', '--port', '0'], {
    cwd: ROOT,
    env: { ...process.env, TMPDIR: temporary },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => child.kill());
  const exited = once(child, 'exit');
  const [printed] = await Promise.race([once(child.stdout, 'data'), exited]);
  const [, url, body] = /curl (\S+) .* --json '(.*)'/.exec(String(printed));

  const reply = await fetch(url, { method: 'POST', body, headers: { accept: 'text/plain' } });
  expect(await reply.text()).toContain('server ntp1.example.com');

  expect((await fetch(new URL('/v1/jobs/base', url))).status).toBe(200);

  child.kill('SIGINT');
  expect(await exited).toEqual([0, null]);
  expect(readdirSync(temporary).filter((name) => name.startsWith('eppic'))).toEqual([]);
});
