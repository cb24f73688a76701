import { Buffer, isUtf8 } from 'node:buffer';
import { EppError } from './diagnostic.ts';
import { Source } from './source.ts';

const BYTE_ORDER_MARK = '\ufeff';
const UTF16_MARKS = ['fffe', 'feff'];
const REPLACEMENT = Buffer.from('\ufffd');

/** Reads a file's bytes as Puppet does: as UTF-8 with no byte-order mark. Line endings are kept. */
export function decodeSource(name: string, bytes: Uint8Array): Source {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const source = new Source(name, buffer.toString('utf8'));
  refuseByteOrderMark(source);
  if (UTF16_MARKS.includes(buffer.toString('hex', 0, 2)))
    refuse(new Source(name, '', true), 0, 'The file is in UTF-16');
  if (!isUtf8(buffer)) refuse(source, firstInvalid(source.text, buffer), 'The file is not valid UTF-8');
  return source;
}

export function refuseByteOrderMark(source: Source): void {
  if (source.text.startsWith(BYTE_ORDER_MARK)) refuse(source, 0, 'The text starts with a byte-order mark');
}

/** The offset of the first U+FFFD that the decoder put in, rather than read. */
function firstInvalid(text: string, bytes: Buffer): number {
  let offset = 0;
  let byte = 0;
  for (const character of text) {
    if (character === '\ufffd' && !REPLACEMENT.equals(bytes.subarray(byte, byte + REPLACEMENT.length))) break;
    offset += character.length;
    byte += Buffer.byteLength(character);
  }
  return offset;
}

function refuse(source: Source, offset: number, message: string): never {
  throw new EppError('encoding', message, {
    hint: 'Save it as UTF-8 without a byte-order mark (BOM).',
    place: { source, offset },
  });
}
