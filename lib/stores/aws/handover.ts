import { randomUUID } from 'node:crypto';
import { GetObjectCommand, PutObjectCommand, type S3Client } from '@aws-sdk/client-s3';
import { getSignedUrl } from '@aws-sdk/s3-request-presigner';
import { HANDOVER_PREFIX } from '../../service/prefixes.ts';
import { StoreUnavailable } from '../../service/stores.ts';

const LINK_SECONDS = 300;

export interface Link {
  readonly url: string;
  /** In ISO 8601. */
  readonly expiresAt: string;
}

/** Keeps replies that Lambda cannot return. The bucket's lifecycle rule deletes them. */
export class Handover {
  readonly #client: S3Client;
  readonly #bucket: string;

  constructor(client: S3Client, bucket: string) {
    this.#client = client;
    this.#bucket = bucket;
  }

  /** Whoever has the link can read the bytes, so it must not be logged. */
  async leave(bytes: Uint8Array, contentType: string | undefined): Promise<Link> {
    const object = { Bucket: this.#bucket, Key: `${HANDOVER_PREFIX}${randomUUID()}` };
    try {
      await this.#client.send(
        new PutObjectCommand({ ...object, Body: bytes, ContentType: contentType, CacheControl: 'no-store' }),
      );
      // A signature's time has whole seconds.
      const signedAt = Math.floor(Date.now() / 1000) * 1000;
      const signing = { expiresIn: LINK_SECONDS, signingDate: new Date(signedAt) };
      const url = await getSignedUrl(this.#client, new GetObjectCommand(object), signing);
      return { url, expiresAt: new Date(signedAt + LINK_SECONDS * 1000).toISOString() };
    } catch (cause) {
      throw new StoreUnavailable('Could not put a large reply in the data bucket', { cause });
    }
  }
}
