// Runs the stacks on emulators, seeded with the example site, until it is interrupted.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { type EmulatedAws, startEmulatedAws } from './emulated-aws/index.ts';
import { seed } from './emulated-aws/seed.ts';

const LAST_PORT = 65535;

const interrupted = new Promise((resolve) => {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, resolve);
});

try {
  const aws = await startEmulatedAws({ port: portArgument(), record: false, clock: true });
  try {
    const ready = seed(aws, join(import.meta.dirname, '../examples'));
    await Promise.race([interrupted, ready.then(() => console.log(instructions(aws))).then(() => interrupted)]);
  } finally {
    await aws.stop();
  }
} catch (error) {
  console.error(`start:aws: ${(error as Error).message}`);
  process.exitCode = 1;
}

function portArgument(): number {
  const { port } = parseArgs({ options: { port: { type: 'string', default: '8080' } } }).values;
  if (/^\d+$/.test(port) && Number(port) <= LAST_PORT) return Number(port);
  throw new Error(`--port takes a number up to ${LAST_PORT}, not '${port}'`);
}

function instructions({ url, variables, outputs, logFolder }: EmulatedAws): string {
  const request = { template: 'timesync/chrony.conf.epp', classes: ['timesync'], node: 'web01.example.com' };
  const exports = Object.entries({ EPP_ENDPOINT: url, ...variables }).map(
    ([name, value]) => `  export ${name}=${value}`,
  );
  return `The service runs on emulated AWS at ${url}. Ctrl-C stops it and discards its data.

  Code bucket     ${outputs.CodeBucketName}
  Outputs bucket  ${outputs.OutputsBucketName}
  Logs            ${logFolder}

Render a file for a node:

  curl ${url}/v1/render -H 'Accept: text/plain' --json '${JSON.stringify(request)}'

For epp push, facts, render, jobs and runs, in another shell:

${exports.join('\n')}
`;
}
