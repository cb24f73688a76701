import { readdirSync, readFileSync } from 'node:fs';
import { join, parse, relative } from 'node:path';
import { PutObjectCommand } from '@aws-sdk/client-s3';
import { readDocument } from '../../lib/formats/document.ts';
import { writeJson } from '../../lib/formats/json/write.ts';
import { decodeJob } from '../../lib/service/jobs/document.ts';
import { isList } from '../../lib/values/value.ts';
import type { EmulatedAws } from './index.ts';

/** Uploads a site's `environments/`, `facts/` and `jobs/`, and waits for the verdicts. */
export async function seed(aws: EmulatedAws, site: string): Promise<void> {
  for (const file of filesIn(join(site, 'environments'))) {
    const object = { Bucket: aws.outputs.CodeBucketName, Key: relative(site, file), Body: readFileSync(file) };
    await aws.clients.s3.send(new PutObjectCommand(object));
  }
  for (const file of filesIn(join(site, 'facts')))
    await put(`${aws.url}/v1/nodes/${parse(file).name}/facts`, readFileSync(file), file);
  for (const file of filesIn(join(site, 'jobs'))) {
    const document = readDocument(readFileSync(file), file);
    for (const job of isList(document) ? document : [document]) {
      await put(`${aws.url}/v1/jobs/${decodeJob(job).name}`, writeJson(job), file);
    }
  }
  await aws.idle();
}

async function put(url: string, body: string | Buffer, file: string): Promise<void> {
  const reply = await fetch(url, { method: 'PUT', body });
  if (!reply.ok) throw new Error(`The service refused ${file}: ${await reply.text()}`);
}

export function filesIn(folder: string): string[] {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true });
  return entries.filter((entry) => entry.isFile()).map(({ parentPath, name }) => join(parentPath, name));
}
