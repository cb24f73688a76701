import { readJson } from '../../formats/json/read.ts';
import { writeJson } from '../../formats/json/write.ts';
import { EppError, fail } from '../../syntax/diagnostic.ts';
import { Hash } from '../../values/hash.ts';
import { JOBS } from '../runs/keys.ts';
import type { RecordKey, Records, StoredRecord } from '../runs/stores.ts';
import type { Page, PageRequest } from '../stores.ts';
import { decodeJob, encodeJob } from './document.ts';
import type { Job, StoredJob } from './job.ts';

const FORMAT = 1;
/** As JSON. It leaves room in a record for what is kept beside a job. */
const MAX_JOB_BYTES = 256 * 1024;

export interface Applied {
  readonly change: 'created' | 'updated' | 'unchanged';
  readonly job: StoredJob;
}

export interface UnreadableJob {
  readonly name: string;
  readonly message: string;
  readonly hint?: string;
}

export class Jobs {
  readonly #records: Records;
  readonly #now: () => number;

  constructor(records: Records, now: () => number = Date.now) {
    this.#records = records;
    this.#now = now;
  }

  async get(name: string): Promise<StoredJob | undefined> {
    const record = await this.#records.get(keyOf(name));
    return record && jobIn(record);
  }

  /** Of two that race, the later write stays. */
  async put(job: Job): Promise<Applied> {
    const document = encodeJob(job);
    const size = Buffer.byteLength(writeJson(document));
    if (size > MAX_JOB_BYTES) {
      fail(
        'job-too-large',
        `The job '${job.name}' takes ${size} bytes as JSON, and the limit is ${MAX_JOB_BYTES}`,
        'Move large values to Hiera.',
      );
    }
    const record = await this.#records.get(keyOf(job.name));
    const before = record && unpack(record);
    if (before && writeJson(before.document) === writeJson(document)) {
      return { change: 'unchanged', job: { ...job, appliedAt: before.appliedAt } };
    }
    const appliedAt = this.#now();
    await this.#records.put(keyOf(job.name), writeJson(Hash.of({ format: FORMAT, appliedAt }).merge(document)));
    return { change: before ? 'updated' : 'created', job: { ...job, appliedAt } };
  }

  /** False when there was no such job. Its outputs and runs stay. */
  delete(name: string): Promise<boolean> {
    return this.#records.delete(keyOf(name));
  }

  /** By name. A job that can't be read hides no other. */
  async list(page: PageRequest): Promise<Page<StoredJob> & { unreadable: UnreadableJob[] }> {
    const { items: records, next } = await this.#records.list(JOBS, page);
    const items: StoredJob[] = [];
    const unreadable: UnreadableJob[] = [];
    for (const record of records) {
      try {
        items.push(jobIn(record));
      } catch (error) {
        if (!(error instanceof EppError)) throw error;
        unreadable.push({ name: record.name, message: error.message, hint: error.hint });
      }
    }
    return { items, unreadable, next };
  }
}

export function failUnknownJob(name: string): never {
  fail('unknown-job', `There is no job '${name}'`, "'epp jobs list' shows those there are.");
}

function keyOf(name: string): RecordKey {
  return { partition: JOBS, name };
}

function unpack({ name, body }: StoredRecord): { appliedAt: number; document: Hash } {
  const stored = readJson(body, `the job '${name}'`);
  if (stored instanceof Hash && stored.get('format') === FORMAT) {
    const document = stored.filter((field) => field !== 'format' && field !== 'appliedAt');
    return { appliedAt: Number(stored.get('appliedAt')), document };
  }
  fail('newer-format', `The job '${name}' is stored in a format that this version cannot read`, 'Upgrade eppic.');
}

function jobIn(record: StoredRecord): StoredJob {
  const { appliedAt, document } = unpack(record);
  try {
    return { ...decodeJob(document, record.name), appliedAt };
  } catch (error) {
    if (!(error instanceof EppError)) throw error;
    // With its own code, the failure would be blamed on whoever asked.
    fail('unreadable-job', `The stored job '${record.name}' cannot be read: ${error.message}`, 'Apply it again.');
  }
}
