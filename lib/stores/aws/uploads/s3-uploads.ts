import { GetObjectCommand, type S3Client } from '@aws-sdk/client-s3';
import { StoreUnavailable } from '../../../service/stores.ts';
import { keyOf, type Upload, type UploadedFiles } from '../../../service/uploads/upload.ts';
import { isNoSuchKey } from '../s3-errors.ts';

export class S3Uploads implements UploadedFiles {
  readonly #client: S3Client;
  readonly #bucket: string;

  constructor(client: S3Client, bucket: string) {
    this.#client = client;
    this.#bucket = bucket;
  }

  async read(upload: Upload, maxBytes: number): Promise<Uint8Array | undefined> {
    const key = keyOf(upload);
    try {
      const { Body } = await this.#client.send(new GetObjectCommand({ Bucket: this.#bucket, Key: key }));
      const chunks: Uint8Array[] = [];
      let size = 0;
      for await (const chunk of Body as AsyncIterable<Uint8Array>) {
        chunks.push(chunk);
        size += chunk.length;
        if (size > maxBytes) break;
      }
      return Buffer.concat(chunks);
    } catch (cause) {
      if (isNoSuchKey(cause)) return undefined;
      throw new StoreUnavailable(`Could not read ${key} from the code bucket`, { cause });
    }
  }
}
