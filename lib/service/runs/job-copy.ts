// A run keeps its own copy of the job, so that an edit or a deletion doesn't reach it.
import { randomUUID } from 'node:crypto';
import { readJson } from '../../formats/json/read.ts';
import { writeJson } from '../../formats/json/write.ts';
import { decodeJob, encodeJob } from '../jobs/document.ts';
import type { Job } from '../jobs/job.ts';
import { needFile, putFile } from './documents.ts';
import { jobFile } from './keys.ts';
import type { RunState } from './state.ts';
import type { Objects } from './stores.ts';

export async function saveJobCopy(data: Objects, id: string, job: Job): Promise<string> {
  const copy = randomUUID();
  await putFile(data, jobFile(id, copy), { json: writeJson(encodeJob(job)) });
  return copy;
}

export async function readJobCopy(data: Objects, { id, job, jobCopy }: RunState): Promise<Job> {
  const key = jobFile(id, jobCopy);
  const { json } = await needFile<{ json: string }>(data, key);
  return decodeJob(readJson(json, key), job);
}
