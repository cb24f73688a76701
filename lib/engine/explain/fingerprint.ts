import { createHash } from 'node:crypto';
import { EMPTY_HASH, Hash } from '../../values/hash.ts';
import { Sensitive } from '../../values/sensitive.ts';
import { isList, type List, type Value } from '../../values/value.ts';
import type { Read, Reads } from './reads.ts';

/**
 * A digest of one node's data at the places in `reads`, and nowhere else. A node whose fingerprint equals that of the
 * node that `reads` came from renders as it did, unless the template uses the clock or chance.
 */
export function fingerprint(reads: Reads, facts: Hash, trusted: Hash): string {
  const writer = new Writer();
  const text = writer.part(facts, reads.facts) + writer.part(trusted, reads.trusted);
  return createHash('sha256').update(text).digest('base64url');
}

/** Writes values so that no two differ yet give one text. */
class Writer {
  /** YAML facts may hold one object in two places, which `to_yaml` shows. */
  readonly #numbers = new Map<Hash | List, number>();
  readonly #writtenWhole = new Set<Hash | List>();

  part(value: Value | undefined, read: Read): string {
    if (value === undefined) return '-';
    if (read.whole || !(value instanceof Hash)) return this.#whole(value);
    let text = `<${value === EMPTY_HASH ? this.#number(new Hash()) : this.#number(value)}`;
    if (read.keys) text += `[${this.#items(value.keys())}]`;
    for (const [key, child] of read.children) text += `,${this.part(value.get(key), child)}`;
    return `${text}>`;
  }

  #whole(value: Value): string {
    if (typeof value === 'string') return JSON.stringify(value);
    if (typeof value !== 'object' || value === null) return String(value);
    if (value === EMPTY_HASH) return '{}';
    if (value instanceof Sensitive) return `Sensitive(${this.#whole(value.unwrap())})`;
    if (!(value instanceof Hash) && !isList(value)) {
      return value.typeName + JSON.stringify([value.identity(), value.toText()]);
    }
    const number = this.#number(value);
    if (this.#writtenWhole.has(value)) return `*${number}`;
    this.#writtenWhole.add(value);
    if (isList(value)) return `&${number}[${this.#items(value)}]`;
    return `&${number}{${this.#items(value.keys())}:${this.#items(value.values())}}`;
  }

  #items(items: List): string {
    return items.map((item) => this.#whole(item)).join();
  }

  #number(collection: Hash | List): number {
    const number = this.#numbers.get(collection) ?? this.#numbers.size;
    this.#numbers.set(collection, number);
    return number;
  }
}
