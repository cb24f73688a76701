// Serves the example site on loopback. Arguments are passed on to `epp serve`.
import { spawn } from 'node:child_process';
import { buildIfStale } from './build-if-stale.ts';

await buildIfStale();

const site = ['--environmentpath', 'examples/environments', '--factsdir', 'examples/facts'];
const state = ['--statedir', 'examples/.epp-state'];
const server = spawn(process.execPath, ['dist/cli.js', 'serve', ...site, ...state, ...process.argv.slice(2)], {
  stdio: ['ignore', 'pipe', 'inherit'],
});
server.stdout.pipe(process.stdout);
server.stdout.setEncoding('utf8').once('data', (text: string) => {
  const url = /http:\/\/[\d.:]+/.exec(text)?.[0];
  const request = { template: 'timesync/chrony.conf.epp', classes: ['timesync'], node: 'web01.example.com' };
  console.log(`\nOpen the playground at ${url}/, or render a file for a node:\n`);
  console.log(`  curl ${url}/v1/render -H 'Accept: text/plain' --json '${JSON.stringify(request)}'\n`);
});
for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => server.kill(signal));
server.on('exit', (status) => process.exit(status ?? 0));
