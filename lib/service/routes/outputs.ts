import * as z from 'zod/mini';
import { fail } from '../../syntax/diagnostic.ts';
import { jobName, nodeName, optional, outputName } from '../requests.ts';
import { readOutput } from '../runs/outputs.ts';
import { type Route, route } from './route.ts';

const CONDITION_HEADER = 'If-None-Match';

export const OUTPUT_ROUTES: Route[] = [
  route({
    name: 'getOutput',
    method: 'GET',
    path: '/v1/jobs/{job}/outputs/{node}/{file}',
    access: 'read-outputs',
    summary: "Read a node's current file",
    params: z.object({ job: jobName, node: nodeName.check(z.toLowerCase()), file: outputName }),
    headers: z.object({ [CONDITION_HEADER]: optional(z.string(), 'The ETag of a copy that the caller has') }),
    replies: {
      200: {
        description: 'The exact bytes. The ETag is their MD5 in hex, and Epp-Sensitive says whether they hold a secret',
        content: { 'text/plain': z.string() },
      },
      304: { description: "The caller's copy is current" },
    },
    async handle({ params: { job, node, file }, context }, { fleet }) {
      const { bytes, md5, sensitive } =
        (await readOutput(fleet.outputs, job, node, file)) ??
        fail('unknown-output', `The job '${job}' has no output '${file}' for the node '${node}'`);
      const headers = { etag: `"${md5}"`, 'epp-sensitive': String(sensitive), 'x-content-type-options': 'nosniff' };
      if (names(context.req.header(CONDITION_HEADER), headers.etag)) return context.body(null, 304, headers);
      return context.body(new Uint8Array(bytes), 200, { ...headers, 'content-type': 'text/plain; charset=utf-8' });
    },
  }),
];

/** RFC 9110's weak comparison. */
function names(condition: string | undefined, etag: string): boolean {
  return (condition ?? '').split(',').some((tag) => ['*', etag, `W/${etag}`].includes(tag.trim()));
}
