import { failInData } from './data-error.ts';

type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be';

export const SAVE_AS_UTF8 = 'Save the file as UTF-8';
export const HALF_A_CHARACTER = 'The file starts as UTF-16, but holds half a character';

/** The text of a data file in UTF-8 or UTF-16, without its byte-order mark. Other encodings are refused. */
export function decodeText(bytes: Uint8Array, name: string): string {
  const encoding = encodingOf(bytes);
  const text = decodeStrictly(bytes, encoding, false) ?? refuse(bytes, encoding, name);
  const nul = text.indexOf('\0');
  if (nul >= 0) {
    const message = 'The file holds a NUL character, so it is binary, damaged or in an encoding such as UTF-32';
    failInData({ name, text }, nul, 'invalid-encoding', message, `${SAVE_AS_UTF8}.`);
  }
  return text;
}

/** Without a byte-order mark, UTF-16 shows in the zero half of a first character that is ASCII. */
export function encodingOf([first, second]: Uint8Array): Encoding {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return 'utf-8';
}

function decodeStrictly(bytes: Uint8Array, encoding: Encoding, mayEndMidway: boolean): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes, { stream: mayEndMidway });
  } catch (error) {
    if (error instanceof TypeError) return undefined;
    throw error;
  }
}

/** The decoder doesn't say where it stopped, so this searches for the longest start that it accepts. */
function refuse(bytes: Uint8Array, encoding: Encoding, name: string): never {
  let text = '';
  for (let good = 0, bad = bytes.length + 1; bad - good > 1; ) {
    const middle = (good + bad) >>> 1;
    const start = decodeStrictly(bytes.subarray(0, middle), encoding, true);
    if (start === undefined) bad = middle;
    else [good, text] = [middle, start];
  }
  const [message, hint] =
    encoding === 'utf-8'
      ? [
          'The file is not valid UTF-8: it may be in Latin-1 or Windows-1252, or be cut short',
          `${SAVE_AS_UTF8}, or convert it: iconv -f WINDOWS-1252 -t UTF-8`,
        ]
      : [HALF_A_CHARACTER, `${SAVE_AS_UTF8}.`];
  return failInData({ name, text }, text.length, 'invalid-encoding', message, hint);
}
