import { readdirSync, readFileSync } from 'node:fs';
import { join, parse, relative } from 'node:path';
import { PutObjectCommand } from '@aws-sdk/client-s3';
import type { EmulatedAws } from './index.ts';

/** Uploads a site's `environments/` and `facts/`, and waits for the verdicts. */
export async function seed(aws: EmulatedAws, site: string): Promise<void> {
  for (const file of filesIn(join(site, 'environments'))) {
    const object = { Bucket: aws.outputs.CodeBucketName, Key: relative(site, file), Body: readFileSync(file) };
    await aws.clients.s3.send(new PutObjectCommand(object));
  }
  for (const file of filesIn(join(site, 'facts'))) {
    const reply = await fetch(`${aws.url}/v1/nodes/${parse(file).name}/facts`, {
      method: 'PUT',
      body: readFileSync(file),
    });
    if (!reply.ok) throw new Error(`The service refused ${file}: ${await reply.text()}`);
  }
  await aws.idle();
}

function filesIn(folder: string): string[] {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true });
  return entries.filter((entry) => entry.isFile()).map(({ parentPath, name }) => join(parentPath, name));
}
