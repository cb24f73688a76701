import { fail } from '../../syntax/diagnostic.ts';
import { budget } from '../../values/budget.ts';
import { Hash } from '../../values/hash.ts';
import { toText } from '../../values/text.ts';
import { isList, type List, type Value } from '../../values/value.ts';
import { maxNesting, nestedTooDeeply } from '../data-error.ts';
import { writeJson } from './write.ts';

const [QUOTE, COMMA, COLON, BACKSLASH, DELETE] = Buffer.from('",:\\\x7f');
const [OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('[]{}');
const NOT_PLAIN = /[^ !#-[\]-~]/;
/** From this length on, native code is quicker than a loop. */
const LONG_TEXT = 128;
const FIRST_ROOM = 2 ** 20;
/** V8 has so many kinds of string that, called as a method, this would be looked up anew for each character. */
const { charCodeAt } = String.prototype;

/**
 * What `writeJson` gives, in UTF-8. For a catalog's megabyte this is several times quicker than joining strings, which
 * are copied at every level, and doubled in size by one character beyond Latin-1.
 */
export function writeJsonBytes(value: Value, respell: (json: string) => string = (json) => json): Buffer {
  const writer = new Writer(respell);
  writer.value(value, 0);
  return writer.written;
}

class Writer {
  /** Is given at least the JSON of each string that is not all printable ASCII. */
  readonly #respell: (json: string) => string;
  #bytes = Buffer.allocUnsafe(FIRST_ROOM);
  #length = 0;
  /** How many more bytes there are than `writeJson` has characters, which are what the limit counts. */
  #surplus = 0;

  constructor(respell: (json: string) => string) {
    this.#respell = respell;
  }

  get written(): Buffer {
    return this.#bytes.subarray(0, this.#length);
  }

  value(value: Value, depth: number): void {
    if (typeof value === 'string') this.#string(value);
    else if (isList(value)) this.#array(value, depth);
    else if (value instanceof Hash) this.#object(value, depth);
    else if (typeof value === 'object' && value !== null) this.#json(writeJson(value));
    else this.#ascii(`${value}`);
  }

  #array(items: List, depth: number): void {
    this.#open(OPEN_ARRAY, items.length, depth);
    for (let index = 0; index < items.length; index++) {
      if (index > 0) this.#byte(COMMA);
      this.value(items[index], depth + 1);
      budget.reserveText(this.#length - this.#surplus);
    }
    this.#byte(CLOSE_ARRAY);
  }

  #object(hash: Hash, depth: number): void {
    const keys = hash.keys();
    const values = hash.values();
    this.#open(OPEN_OBJECT, keys.length, depth);
    for (let index = 0; index < keys.length; index++) {
      if (index > 0) this.#byte(COMMA);
      this.#string(toText(keys[index]));
      this.#byte(COLON);
      this.value(values[index], depth + 1);
      budget.reserveText(this.#length - this.#surplus);
    }
    this.#byte(CLOSE_OBJECT);
  }

  #open(bracket: number, size: number, depth: number): void {
    if (depth >= maxNesting()) fail('limit', nestedTooDeeply());
    budget.step(size);
    this.#byte(bracket);
  }

  #string(text: string): void {
    if (text.length < LONG_TEXT ? this.#shortPlain(text) : this.#longPlain(text)) return;
    this.#json(JSON.stringify(text));
  }

  /** False, with nothing written, if the text is not all printable ASCII that needs no escape. */
  #shortPlain(text: string): boolean {
    const { length } = text;
    const bytes = this.#room(length + 2);
    let end = this.#length;
    bytes[end++] = QUOTE;
    for (let index = 0; index < length; index++) {
      const code = charCodeAt.call(text, index);
      if (code < 0x20 || code >= DELETE || code === QUOTE || code === BACKSLASH) return false;
      bytes[end++] = code;
    }
    bytes[end++] = QUOTE;
    this.#length = end;
    return true;
  }

  #longPlain(text: string): boolean {
    budget.pace(text.length >> 8);
    if (NOT_PLAIN.test(text)) return false;
    this.#byte(QUOTE);
    this.#length += this.#room(text.length).write(text, this.#length, 'latin1');
    this.#byte(QUOTE);
    return true;
  }

  #json(json: string): void {
    const spelled = this.#respell(json);
    const count = this.#room(3 * spelled.length).write(spelled, this.#length);
    this.#length += count;
    this.#surplus += count - json.length;
  }

  #ascii(text: string): void {
    for (let index = 0; index < text.length; index++) this.#byte(text.charCodeAt(index));
  }

  #byte(code: number): void {
    this.#room(1)[this.#length++] = code;
  }

  #room(count: number): Buffer {
    if (this.#length + count > this.#bytes.length) {
      const larger = Buffer.allocUnsafe(2 * (this.#length + count));
      this.#bytes.copy(larger, 0, 0, this.#length);
      this.#bytes = larger;
    }
    return this.#bytes;
  }
}
