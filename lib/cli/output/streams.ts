import { readFileSync, statSync, writeSync, writev } from 'node:fs';
import { causeOf, unreadable } from '../../stores/local/file-errors.ts';
import { waitingOnPipe } from '../../stores/local/pipe-writes.ts';
import { EppError } from '../../syntax/diagnostic.ts';

const ROOM_IN_A_PIPE = 16_384;

// Descriptors are used directly: setting up `process.stdout` takes longer than most renders.

function writeAll(descriptor: number, text: string | Uint8Array): void {
  const bytes = typeof text === 'string' ? Buffer.from(text) : text;
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      // The reader of a non-blocking pipe is behind.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

export function print(text: string | Uint8Array): void {
  try {
    if (text.length < ROOM_IN_A_PIPE) writeAll(1, text);
    else waitingOnPipe(() => writeAll(1, text));
  } catch (error) {
    throw new EppError('unwritable', `Can't write to standard output: ${causeOf(error)}`);
  }
}

/**
 * Starts to print on another thread. Call and await the result before printing more: it prints what that thread left,
 * and so meets and reports any fault that stopped it.
 */
export function printMeanwhile(pieces: readonly Uint8Array[]): () => Promise<void> {
  const started = new Promise<number>((resolve) => writev(1, pieces, (_fault, written) => resolve(written ?? 0)));
  return async () => {
    let written = await started;
    for (const piece of pieces) {
      if (written < piece.length) print(piece.subarray(written));
      written = Math.max(0, written - piece.length);
    }
  };
}

export function printError(text: string): void {
  try {
    writeAll(2, text);
  } catch {
    // There is nowhere left to say so.
  }
}

/** A file that the user named, or standard input for `-`. */
export async function readInput(path: string): Promise<Uint8Array> {
  try {
    // A pipe or a terminal may keep us waiting, and Ctrl-C must be heard meanwhile.
    if (path !== '-')
      return statSync(path).isFile() ? readFileSync(path) : await (await import('node:fs/promises')).readFile(path);
    const chunks: Buffer[] = [];
    for await (const chunk of process.stdin) chunks.push(chunk);
    return Buffer.concat(chunks);
  } catch (error) {
    throw unreadable(path === '-' ? 'standard input' : path, error);
  }
}
