import { deflateRawSync, inflateRawSync } from 'node:zlib';

/** Below this length, compressing costs more time than the memory is worth. */
const PACKED_FROM = 600;

/** Holds long diffs in little memory. When each node has its own, they still differ little from the first. */
export class DiffPacker {
  #dictionary: Buffer | undefined;

  /** Gives the way to get the diff back. */
  pack(diff: string): string | (() => string) {
    if (diff.length < PACKED_FROM) return diff;
    this.#dictionary ??= Buffer.from(diff);
    // As a string, since the buffer is a view that would keep zlib's whole chunk alive.
    const packed = deflateRawSync(diff, { dictionary: this.#dictionary, level: 1 }).toString('latin1');
    return this.#unpacker(packed);
  }

  #unpacker(packed: string): () => string {
    return () => inflateRawSync(Buffer.from(packed, 'latin1'), { dictionary: this.#dictionary }).toString();
  }
}
