import { isUtf8 } from 'node:buffer';
import { fail } from '../syntax/diagnostic.ts';
import { encodingOf, HALF_A_CHARACTER, SAVE_AS_UTF8 } from './decode.ts';

const LINE_FEED = 0x0a;

/** Text, or the bytes of a line that is not valid UTF-8. */
export type Line = string | Buffer;

/** The whole lines of each chunk of a stream in UTF-8 or UTF-16. Unlike `readline`, only a line feed ends one. */
export async function* linesOf(stream: AsyncIterable<Buffer>): AsyncGenerator<Line[]> {
  let unfinished: Buffer[] = [];
  for await (const chunk of asUtf8(stream)) {
    const end = chunk.lastIndexOf(LINE_FEED);
    if (end >= 0) {
      yield split(Buffer.concat([...unfinished, chunk.subarray(0, end)]));
      unfinished = [];
    }
    unfinished.push(chunk.subarray(end + 1));
  }
  yield split(Buffer.concat(unfinished));
}

/** Any line may start with a byte-order mark, as it does where files were joined. */
function split(bytes: Buffer): Line[] {
  const lines: Line[] = isUtf8(bytes) ? bytes.toString().split('\n') : splitDamaged(bytes);
  return lines.map((line) => (typeof line === 'string' && line.startsWith('\ufeff') ? line.slice(1) : line));
}

function splitDamaged(bytes: Buffer): Line[] {
  // Latin-1 has a character for every byte, so nothing is lost on the way.
  const lines = bytes.toString('latin1').split('\n');
  return lines.map((line) => Buffer.from(line, 'latin1')).map((line) => (isUtf8(line) ? line.toString() : line));
}

type Transcoder = (chunk?: Buffer) => Buffer;

async function* asUtf8(stream: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let start = Buffer.alloc(0);
  let transcode: Transcoder | undefined;
  for await (const chunk of stream) {
    if (transcode) yield transcode(chunk);
    else {
      start = Buffer.concat([start, chunk]);
      if (start.length < 2) continue;
      transcode = transcoderFor(start);
      yield transcode(start);
    }
  }
  yield transcode ? transcode() : start;
}

/** The transcoder is called without a chunk at the end. */
function transcoderFor(start: Buffer): Transcoder {
  const encoding = encodingOf(start);
  if (encoding === 'utf-8') return (chunk = Buffer.alloc(0)) => chunk;
  const decoder = new TextDecoder(encoding, { fatal: true });
  return (chunk) => {
    try {
      return Buffer.from(decoder.decode(chunk, { stream: chunk !== undefined }));
    } catch {
      return fail('invalid-encoding', HALF_A_CHARACTER, `${SAVE_AS_UTF8}.`);
    }
  };
}
