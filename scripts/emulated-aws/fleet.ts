// What the tests and the benchmark of runs share: a fleet's facts go in, and its outputs are judged.
import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { paginateListObjectsV2 } from '@aws-sdk/client-s3';
import pLimit from 'p-limit';
import { readJson } from '../../lib/formats/json/read.ts';
import type { Epp, Request } from '../../lib/index.ts';
import { DynamoFactsStore } from '../../lib/stores/aws/facts/dynamo-facts-store.ts';
import type { Hash } from '../../lib/values/hash.ts';
import type { Call } from './calls.ts';
import type { EmulatedAws } from './index.ts';

/** The MD5 of each output of a job, by `<node>/<file>`. */
export type Digests = Record<string, string>;

/** Puts each node's facts in the table, without the API's round trip, and in `folder` for single renders. */
export async function storeFacts(
  aws: EmulatedAws,
  folder: string,
  nodes: readonly string[],
  jsonOf: (index: number) => string,
): Promise<void> {
  const { EPP_TABLE: table, EPP_DATA_BUCKET: dataBucket } = aws.function('api').variables;
  const store = new DynamoFactsStore({ dynamo: aws.clients.dynamodb, table, s3: aws.clients.s3, dataBucket });
  await pLimit(16).map(nodes, (node, index) => {
    const json = jsonOf(index);
    writeFileSync(join(folder, `${node}.json`), json);
    return store.put({ node, reportedAt: Date.now(), facts: readJson(json, node) as Hash });
  });
}

export async function storedDigests(aws: EmulatedAws, job: string): Promise<Digests> {
  const Prefix = `outputs/${job}/`;
  const digests: Digests = {};
  const pages = paginateListObjectsV2({ client: aws.clients.s3 }, { Bucket: aws.outputs.OutputsBucketName, Prefix });
  for await (const { Contents = [] } of pages) {
    for (const { Key = '', ETag = '' } of Contents) digests[Key.slice(Prefix.length)] = ETag.replaceAll('"', '');
  }
  return digests;
}

/** What the outputs must be, from one render of each by the library. */
export function renderedDigests(epp: Epp, nodes: readonly string[], files: Record<string, Request>): Digests {
  const digests: Digests = {};
  for (const node of nodes) {
    for (const [file, request] of Object.entries(files)) {
      const { output, diagnostics } = epp.render({ ...request, node });
      if (output === undefined) throw new Error(`${file} does not render for ${node}: ${diagnostics[0].message}`);
      digests[`${node}/${file}`] = createHash('md5').update(output).digest('hex');
    }
  }
  return digests;
}

/** The key that a call writes or deletes in the outputs bucket, if it does. */
export function outputChangedBy(aws: EmulatedAws, { needs }: Call): string | undefined {
  const bucket = `arn:aws:s3:::${aws.outputs.OutputsBucketName}/`;
  const write = needs.find(({ action, resource }) => action !== 's3:GetObject' && resource.startsWith(bucket));
  return write?.resource.slice(bucket.length);
}
