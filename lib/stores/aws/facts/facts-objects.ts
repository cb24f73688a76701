import { DeleteObjectCommand, GetObjectCommand, PutObjectCommand, type S3Client } from '@aws-sdk/client-s3';
import { FACTS_PREFIX } from '../../../service/prefixes.ts';

/** The sets of facts that are too large for an item. Each is written once, under a key that is never used again. */
export class FactsObjects {
  readonly #s3: S3Client;
  readonly #bucket: string;

  constructor(s3: S3Client, bucket: string) {
    this.#s3 = s3;
    this.#bucket = bucket;
  }

  /** Gives the new object's key. */
  async add(node: string, body: Uint8Array): Promise<string> {
    const key = `${FACTS_PREFIX}${node}/${crypto.randomUUID()}.json.gz`;
    await this.#s3.send(new PutObjectCommand({ Bucket: this.#bucket, Key: key, Body: body }));
    return key;
  }

  async read(key: string): Promise<Uint8Array | undefined> {
    const { Body } = await this.#s3.send(new GetObjectCommand({ Bucket: this.#bucket, Key: key }));
    return Body?.transformToByteArray();
  }

  /** Never fails: the change that freed the object has been made, and a leftover costs only its storage. */
  async discard(key: string | undefined): Promise<void> {
    if (key === undefined) return;
    await this.#s3.send(new DeleteObjectCommand({ Bucket: this.#bucket, Key: key })).catch(() => undefined);
  }
}
