import { budget } from './budget.ts';
import { interned } from './remembered.ts';
import { isList, isPrimitive, type List, type Value } from './value.ts';

/** Up to this size, scanning the keys is quicker than building an index. */
const SCAN_LIMIT = 8;

/** A name that is looked up in one hash after another. Rows tend to have it at the same position. */
export class KnownKey {
  readonly name: string;
  /** Only ever a guess. */
  position = 0;

  constructor(name: string) {
    this.name = interned(name);
  }
}

/** Puppet's Hash: insertion order, and any value as a key. Keys match exactly: `'a'` is not `'A'`, nor `1` `1.0`. */
export class Hash {
  readonly #keys: Value[];
  readonly #values: Value[];
  #primitiveIndex: Map<Value, number> | undefined;
  #objectIndex: Map<string, number> | undefined;
  /** Where the next key is, for a loop that looks them up in order and so needs no index. */
  #next = 0;

  /** Takes over both arrays. The keys must be distinct: use `Hash.from` when they may not be. */
  constructor(keys: Value[] = [], values: Value[] = []) {
    this.#keys = keys;
    this.#values = values;
  }

  /** A repeated key keeps its first position and takes its last value. */
  static from(entries: Iterable<readonly [Value, Value]>): Hash {
    const hash = new Hash();
    for (const [key, value] of entries) hash.set(key, value);
    return hash;
  }

  /** For fixed, non-numeric names written in our own code. */
  static of(record: Readonly<Record<string, Value>>): Hash {
    return new Hash(Object.keys(record), Object.values(record));
  }

  get size(): number {
    return this.#keys.length;
  }

  /** The size, for pacing work. Since no result depends on it, it does not count as a read of the keys. */
  get weight(): number {
    return this.#keys.length;
  }

  keys(): List {
    return this.#keys;
  }

  values(): List {
    return this.#values;
  }

  entries(): [Value, Value][] {
    const values = this.values();
    return this.keys().map((key, index) => [key, values[index]]);
  }

  get(key: Value): Value | undefined {
    const index = this.#indexOf(key);
    return index < 0 ? undefined : this.#values[index];
  }

  /** As `get`. A subclass that leaves the base empty need not override it. */
  getKnown(key: KnownKey): Value | undefined {
    const keys = this.#keys;
    const { position, name } = key;
    if (position >= keys.length || keys[position] !== name) return this.#findKnown(key);
    // The same text, but the copy that the next reader can compare by address.
    keys[position] = name;
    return this.#values[position];
  }

  #findKnown(key: KnownKey): Value | undefined {
    if (this.#keys.length === 0) return this.get(key.name);
    const index = this.#indexOf(key.name);
    if (index < 0) return undefined;
    key.position = index;
    return this.#values[index];
  }

  has(key: Value): boolean {
    return this.#indexOf(key) >= 0;
  }

  /** Only for the code that is building this hash, before anything else sees it. */
  set(key: Value, value: Value): void {
    const index = this.#indexOf(key);
    if (index >= 0) {
      this.#values[index] = value;
      return;
    }
    if (!isPrimitive(key)) this.#objectIndex?.set(identityOf(key), this.#keys.length);
    else this.#primitiveIndex?.set(key, this.#keys.length);
    this.#keys.push(key);
    this.#values.push(value);
  }

  /** As `set`, for each of the other's entries. */
  setAll(other: Hash): void {
    const keys = other.keys();
    const values = other.values();
    for (let index = 0; index < keys.length; index++) this.set(keys[index], values[index]);
  }

  /** A new hash with the other's entries laid over these. */
  merge(other: Hash): Hash {
    const merged = new Hash(this.keys().slice(), this.values().slice());
    merged.setAll(other);
    return merged;
  }

  filter(keep: (key: Value, value: Value) => boolean): Hash {
    const values = this.values();
    const kept = new Hash();
    this.keys().forEach((key, index) => {
      if (!keep(key, values[index])) return;
      kept.#keys.push(key);
      kept.#values.push(values[index]);
    });
    return kept;
  }

  mapValues(change: (value: Value, key: Value) => Value): Hash {
    const keys = this.keys();
    return new Hash(
      keys.slice(),
      this.values().map((value, index) => change(value, keys[index])),
    );
  }

  #indexOf(key: Value): number {
    const keys = this.#keys;
    if (!isPrimitive(key)) {
      this.#objectIndex ??= new Map(keys.flatMap((each, at) => (isPrimitive(each) ? [] : [[identityOf(each), at]])));
      return this.#objectIndex.get(identityOf(key)) ?? -1;
    }
    if (keys.length <= SCAN_LIMIT) {
      for (let at = 0; at < keys.length; at++) if (keys[at] === key) return at;
      return -1;
    }
    if (!this.#primitiveIndex) {
      if (this.#next < keys.length && keys[this.#next] === key) return this.#next++;
      if (this.#next > 0 && keys[this.#next - 1] === key) return this.#next - 1;
      this.#primitiveIndex = new Map();
      for (let at = 0; at < keys.length; at++) this.#primitiveIndex.set(keys[at], at);
    }
    return this.#primitiveIndex.get(key) ?? -1;
  }
}

export const EMPTY_HASH: Hash = new Hash();

/** A text that two values share exactly when they are the same hash key (Ruby's `eql?`). It reveals secrets. */
export function identityOf(value: Value): string {
  if (typeof value === 'string') return `${value.length}"${value}`;
  if (typeof value !== 'object' || value === null) return String(value);
  budget.step();
  if (isList(value)) return budget.text(`[${value.map(identityOf).join()}]`);
  if (value instanceof Hash) return budget.text(`{${value.entries().map(identityOf).sort().join()}}`);
  return `${value.typeName}(${identityOf(value.identity())})`;
}
