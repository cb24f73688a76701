import { LRUCache } from 'lru-cache';
import { Recordings } from '../ruby/machine/recordings.ts';
import { PreparedCode } from '../ruby/prepared-code.ts';

/** In bytes of source. */
const MOST_PARSED = 16 * 2 ** 20;

/**
 * What engines for versions of the same code can share, so that a file which is the same in each is parsed once. They
 * must have the same settings, and one could see the Ruby of another.
 */
export class Commons {
  readonly ruby = new PreparedCode();
  readonly recordings = new Recordings();
  readonly #parsed = new LRUCache<string, { readonly bytes: Uint8Array; readonly value: unknown }>({
    maxSize: MOST_PARSED,
  });

  /** `name` tells the file and how it is parsed. */
  parsed<Parsed>(name: string, bytes: Uint8Array, parse: () => Parsed): Parsed {
    const known = this.#parsed.get(name);
    if (known && Buffer.compare(known.bytes, bytes) === 0) return known.value as Parsed;
    const value = parse();
    this.#parsed.set(name, { bytes, value }, { size: name.length + bytes.length });
    return value;
  }
}

export function parsedIn<Parsed>(
  commons: Commons | undefined,
  name: string,
  bytes: Uint8Array,
  parse: () => Parsed,
): Parsed {
  return commons ? commons.parsed(name, bytes, parse) : parse();
}
