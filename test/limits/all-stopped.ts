import { spawnSync } from 'node:child_process';
import { expect } from 'vitest';
import { CLI, folderWith } from '../support/cli.ts';
import { FILES } from './runaways.ts';

const HEALTHY = { source: '<%= 6 * 7 %>' };

/** Sends each request, and a healthy one after it, to one process with a 512 MB heap. */
export function expectAllStopped(requests, limits, named = "'\\w+'") {
  const lines = Object.entries(requests).flatMap(([id, request]) => [{ id, ...request }, HEALTHY]);
  const flags = Object.entries(limits).flatMap(([name, value]) => ['--limit', `${name}=${value}`]);
  const { status, stdout } = spawnSync(
    process.execPath,
    ['--max-old-space-size=512', CLI, 'batch', '--modulepath', folderWith(FILES), ...flags],
    {
      input: lines.map((line) => JSON.stringify(line)).join('\n'),
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
      timeout: 170_000,
    },
  );
  const answers = stdout.split('\n').filter(Boolean);
  const outcomes = answers.map((line) => {
    const { id, output, diagnostics } = JSON.parse(line);
    return output ?? { id, ...diagnostics.at(-1) };
  });
  const stopped = { code: 'limit', message: expect.stringMatching(`the limit ${named}`), line: expect.any(Number) };
  expect(outcomes).toMatchObject(Object.keys(requests).flatMap((id) => [{ id, ...stopped }, '42']));
  expect(status).toBe(0);
}
