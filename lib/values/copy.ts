import { budget } from './budget.ts';
import { Hash, identityOf } from './hash.ts';
import { isList, isPrimitive, type List, type Value } from './value.ts';

/**
 * An equal value that shares no array or hash with this one. Puppet's look-ups and older functions give such
 * copies, so `to_yaml` writes no anchors for them. A hash is copied only as far as it is read.
 */
export function deepCopy(value: Value): Value {
  budget.pace(isList(value) ? 1 + (value.length >> 4) : 1);
  if (isList(value)) return value.map(deepCopy);
  return value instanceof Hash ? new HashCopy(value) : value;
}

/** As `deepCopy`, but all at once and of plain hashes, as if the value had been parsed again. */
export function wholeCopy(value: Value): Value {
  if (isPrimitive(value)) return value;
  budget.pace();
  if (isList(value)) return value.map(wholeCopy);
  return value instanceof Hash ? new Hash(value.keys().map(wholeCopy), value.values().map(wholeCopy)) : value;
}

class HashCopy extends Hash {
  readonly #original: Hash;
  readonly #copies = new Map<string, Value>();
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
    this.#values ??= this.#original.entries().map(([key, value]) => this.#copy(key, value));
    return this.#values;
  }

  override get(key: Value): Value | undefined {
    const value = this.#original.get(key);
    return value === undefined ? undefined : this.#copy(key, value);
  }

  override has(key: Value): boolean {
    return this.#original.has(key);
  }

  #copy(key: Value, value: Value): Value {
    if (isPrimitive(value)) return value;
    const place = identityOf(key);
    const copy = this.#copies.get(place) ?? deepCopy(value);
    this.#copies.set(place, copy);
    return copy;
  }
}
