import { Hash, type KnownKey } from './hash.ts';
import type { List, Value } from './value.ts';

/** A hash whose keys are known, and whose values are each worked out when first read. */
export class LazyHash extends Hash {
  readonly #compute: (index: number) => Value;
  readonly #computed: (Value | undefined)[];

  constructor(keys: Value[], compute: (index: number) => Value) {
    // The base class maps each key to its position.
    super(
      keys,
      keys.map((_, index) => index),
    );
    this.#compute = compute;
    this.#computed = [];
  }

  override get(key: Value): Value | undefined {
    const index = super.get(key);
    return index === undefined ? undefined : this.#at(index as number);
  }

  override getKnown(key: KnownKey): Value | undefined {
    return this.get(key.name);
  }

  override values(): List {
    return this.keys().map((_, index) => this.#at(index));
  }

  override merge(other: Hash): Hash {
    const keys = [...this.keys(), ...other.keys().filter((key) => !this.has(key))];
    return new LazyHash(keys, (index) => (other.has(keys[index]) ? other : this).get(keys[index]) as Value);
  }

  #at(index: number): Value {
    if (this.#computed[index] === undefined) this.#computed[index] = this.#compute(index);
    return this.#computed[index];
  }
}
