import { RichValue } from './rich.ts';

/** A run of bytes. It prints as Base64. */
export class Binary extends RichValue {
  readonly typeName = 'Binary';
  readonly bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    super();
    this.bytes = bytes;
  }

  /** The same memory, with Node's codecs. */
  get buffer(): Buffer {
    return Buffer.from(this.bytes.buffer, this.bytes.byteOffset, this.bytes.byteLength);
  }

  toText(): string {
    return this.buffer.toString('base64');
  }
}
