import { join, resolve } from 'node:path';
import { setImmediate as breathe } from 'node:timers/promises';
import type { RecordKey, Records, RecordWrite, StoredRecord } from '../../service/runs/stores.ts';
import type { Page, PageRequest } from '../../service/stores.ts';
import { digest } from '../digest.ts';
import {
  compareBytes,
  entriesIn,
  escapeName,
  inByteOrder,
  onDisk,
  readDocument,
  removeFile,
  writeDocument,
} from './state-files.ts';

/** Capitals too, since some file systems ignore letter case. */
const UNSAFE = /^\.|[^a-z0-9_.#-]/gu;
const MAX_FILE_NAME = 240;
/** Starts the file name of a record whose own name is too long for one. */
const HASHED = '~';

interface RecordFile extends StoredRecord {
  readonly expiresAt?: number;
}

/** A folder for each partition and a file for each record. Conditions hold among the callers of one thread. */
export class FolderRecords implements Records {
  readonly #folder: string;
  readonly #now: () => number;

  constructor(folder: string, now: () => number = () => Date.now()) {
    this.#folder = resolve(folder);
    this.#now = now;
  }

  async get(key: RecordKey): Promise<StoredRecord | undefined> {
    return onDisk(this.#folder, () => this.#read(this.#pathOf(key)));
  }

  async put(key: RecordKey, body: string, { ifVersion, expiresAt }: RecordWrite = {}): Promise<string | undefined> {
    return onDisk(this.#folder, () => {
      const path = this.#pathOf(key);
      const current = this.#read(path)?.version ?? null;
      if (ifVersion !== undefined && ifVersion !== current) return undefined;
      const version = crypto.randomUUID();
      writeDocument(path, { name: key.name, version, expiresAt, body });
      return version;
    });
  }

  async delete(key: RecordKey, ifVersion?: string): Promise<boolean> {
    return onDisk(this.#folder, () => {
      const path = this.#pathOf(key);
      const current = this.#read(path);
      if (!current || (ifVersion !== undefined && ifVersion !== current.version)) return false;
      removeFile(this.#folder, path);
      return true;
    });
  }

  async list(partition: string, page: PageRequest & { readonly descending?: boolean }): Promise<Page<StoredRecord>> {
    const { limit, after, descending } = page;
    return onDisk(this.#folder, () => {
      const folder = join(this.#folder, fileNameOf(partition));
      const direction = descending ? -1 : 1;
      const names = inByteOrder(namesIn(folder), (name) => name).filter(
        (name) => !after || compareBytes(name, after) === direction,
      );
      if (descending) names.reverse();
      const items = names.slice(0, limit).flatMap((name) => this.#read(join(folder, fileNameOf(name))) ?? []);
      return names.length > limit ? { items, next: names[limit - 1] } : { items };
    });
  }

  /** Removes the files of expired records. */
  async sweep(): Promise<void> {
    for (const partition of onDisk(this.#folder, () => entriesIn(this.#folder))) {
      const folder = join(this.#folder, partition.name);
      for (const { name } of onDisk(folder, () => entriesIn(folder))) {
        const path = join(folder, name);
        onDisk(folder, () => this.#read(path) ?? removeFile(this.#folder, path));
        await breathe();
      }
    }
  }

  #pathOf({ partition, name }: RecordKey): string {
    return join(this.#folder, fileNameOf(partition), fileNameOf(name));
  }

  #read(path: string): StoredRecord | undefined {
    const file = readDocument<RecordFile>(path);
    if (!file || (file.expiresAt !== undefined && file.expiresAt <= this.#now())) return undefined;
    return { name: file.name, body: file.body, version: file.version };
  }
}

function fileNameOf(name: string): string {
  const escaped = escapeName(name, UNSAFE);
  return escaped !== '' && escaped.length <= MAX_FILE_NAME ? escaped : HASHED + digest('sha256', name);
}

function namesIn(folder: string): string[] {
  return entriesIn(folder).flatMap(({ name }) =>
    name.startsWith(HASHED) ? (readDocument<RecordFile>(join(folder, name))?.name ?? []) : decodeURIComponent(name),
  );
}
