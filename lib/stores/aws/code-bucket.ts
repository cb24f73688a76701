import { GetObjectCommand, paginateListObjectsV2, type S3Client, S3ServiceException } from '@aws-sdk/client-s3';
import { LRUCache } from 'lru-cache';
import type { FolderEntry } from '../../engine/files.ts';
import { StoreUnavailable } from '../../service/stores.ts';
import { MAX_FILE_BYTES } from '../snapshot/selection.ts';

export { MAX_FILE_BYTES };

const CACHE_BYTES = 64 * 1024 * 1024;
/** Roughly what a key, an ETag and their bookkeeping take. */
const ENTRY_BYTES = 512;

export interface StoredFile {
  readonly etag: string | undefined;
  /** Left out for a file over MAX_FILE_BYTES. */
  readonly bytes?: Uint8Array;
}

/** The bucket as files and folders. Every answer is current, but unchanged content is not downloaded twice. */
export class CodeBucket {
  readonly #client: S3Client;
  readonly #bucket: string;
  readonly #cache = new LRUCache<string, StoredFile>({
    maxSize: CACHE_BYTES,
    sizeCalculation: ({ bytes }) => ENTRY_BYTES + (bytes?.length ?? 0),
  });

  constructor(client: S3Client, bucket: string) {
    this.#client = client;
    this.#bucket = bucket;
  }

  async read(key: string): Promise<StoredFile | undefined> {
    const cached = this.#cache.get(key);
    try {
      const file = await this.#download(key, cached?.etag);
      this.#cache.set(key, file);
      return file;
    } catch (cause) {
      if (cause instanceof S3ServiceException) {
        if (cached && cause.$metadata.httpStatusCode === 304) return cached;
        // By name, not status: a missing bucket is a 404 too.
        if (cause.name === 'NoSuchKey') return undefined;
      }
      throw new StoreUnavailable(`Could not read ${key} from the code bucket`, { cause });
    }
  }

  /** One level only, so the cost doesn't depend on how much lies below. */
  async list(folder: string): Promise<FolderEntry[] | undefined> {
    const prefix = `${folder}/`;
    const entries: FolderEntry[] = [];
    try {
      const query = { Bucket: this.#bucket, Prefix: prefix, Delimiter: '/' };
      for await (const page of paginateListObjectsV2({ client: this.#client }, query)) {
        for (const { Key = '' } of page.Contents ?? []) entries.push({ name: Key.slice(prefix.length), kind: 'file' });
        for (const { Prefix = '' } of page.CommonPrefixes ?? []) {
          entries.push({ name: Prefix.slice(prefix.length, -1), kind: 'folder' });
        }
      }
    } catch (cause) {
      throw new StoreUnavailable(`Could not list ${prefix} in the code bucket`, { cause });
    }
    if (entries.length === 0) return undefined;
    // The nameless entry is the marker object that the S3 console makes for a folder.
    return entries.filter(({ name }) => name !== '').sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name));
  }

  async #download(key: string, knownEtag: string | undefined): Promise<StoredFile> {
    const command = new GetObjectCommand({ Bucket: this.#bucket, Key: key, IfNoneMatch: knownEtag });
    const { ETag: etag, ContentLength: size = 0, Body: body } = await this.#client.send(command);
    if (size <= MAX_FILE_BYTES) return { etag, bytes: (await body?.transformToByteArray()) ?? new Uint8Array() };
    await body?.transformToWebStream().cancel();
    return { etag };
  }
}
