import { budget } from '../../values/budget.ts';
import { Hash } from '../../values/hash.ts';
import { isList, type List, type Value } from '../../values/value.ts';

/**
 * An equal value that shares no array or hash with this one. Puppet's look-ups give such copies, so `to_yaml` writes
 * no anchors for them. A hash is copied only as far as it is read.
 */
export function copyOf(value: Value): Value {
  budget.pace();
  if (isList(value)) return value.map(copyOf);
  return value instanceof Hash ? new HashCopy(value) : value;
}

class HashCopy extends Hash {
  readonly #original: Hash;
  readonly #copies = new Map<Value, Value>();
  #values: List | undefined;

  constructor(original: Hash) {
    super();
    this.#original = original instanceof HashCopy ? original.#original : original;
  }

  override get size(): number {
    return this.#original.size;
  }

  override keys(): List {
    return this.#original.keys();
  }

  override values(): List {
    this.#values ??= this.#original.values().map((value) => this.#copy(value));
    return this.#values;
  }

  override get(key: Value): Value | undefined {
    const value = this.#original.get(key);
    return value === undefined ? undefined : this.#copy(value);
  }

  override has(key: Value): boolean {
    return this.#original.has(key);
  }

  /** The original holds no collection twice, so each can stand for its place. */
  #copy(value: Value): Value {
    if (typeof value !== 'object' || value === null) return value;
    const copy = this.#copies.get(value) ?? copyOf(value);
    this.#copies.set(value, copy);
    return copy;
  }
}
