import { execFile } from 'node:child_process';
import { DeleteObjectCommand, PutObjectCommand } from '@aws-sdk/client-s3';
import { CLI } from '../../support/cli.ts';

/** The ways in which a user reaches the service. */
export function clientOf(aws) {
  const object = (environment, path) => ({
    Bucket: aws.outputs.CodeBucketName,
    Key: `environments/${environment}/${path}`,
  });
  const call = (method, path, body, headers = {}) =>
    fetch(aws.url + path, {
      method,
      body: typeof body === 'object' ? JSON.stringify(body) : body,
      headers: { 'content-type': 'application/json', ...headers },
      redirect: 'manual',
    });
  return {
    call,
    get: async (path) => (await call('GET', path)).json(),
    render: (request, headers) => call('POST', '/v1/render', request, headers),
    upload: (environment, path, Body) =>
      aws.clients.s3.send(new PutObjectCommand({ ...object(environment, path), Body })),
    remove: (environment, path) => aws.clients.s3.send(new DeleteObjectCommand(object(environment, path))),
    /** Not spawnSync: the emulators answer from this process. */
    epp: (...args) =>
      new Promise((resolve) => {
        const options = { env: { ...aws.variables, EPP_ENDPOINT: aws.url }, maxBuffer: 2 ** 28 };
        execFile(process.execPath, [CLI, ...args], options, (error, stdout, stderr) =>
          resolve({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
        );
      }),
  };
}
