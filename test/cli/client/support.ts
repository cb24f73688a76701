import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { CLI, ROOT } from '../../support/cli.ts';

/** Runs the command without blocking this process, which serves its requests. */
export function run(args, { input = '', cwd = ROOT, env = {} } = {}) {
  const options = { cwd, env: { ...process.env, EPP_ENDPOINT: '', EPP_BUCKET: '', ...env }, maxBuffer: 2 ** 28 };
  return new Promise((resolve) => {
    const child = execFile(process.execPath, [CLI, ...args], options, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    );
    child.stdin.end(input);
  });
}

/** A server that gives these replies in turn, and then repeats the last. 'drop' closes the connection. */
export async function scripted(...replies) {
  const requests = [];
  const server = createServer(async (request, response) => {
    requests.push({ url: request.url, headers: request.headers, body: await buffer(request) });
    const reply = replies[Math.min(requests.length, replies.length) - 1];
    if (reply === 'drop') return request.socket.destroy();
    const [status, body = {}, headers = {}] = reply;
    response.writeHead(status, headers).end(typeof body === 'string' ? body : JSON.stringify(body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close().closeAllConnections();
  });
  return { url: `http://127.0.0.1:${server.address().port}`, requests };
}
