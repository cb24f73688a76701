import { budget } from '../../../values/budget.ts';
import { Hash } from '../../../values/hash.ts';
import type { List, Value } from '../../../values/value.ts';

/** A value that a key was given, and the one that it had before. */
interface Version {
  readonly turn: number;
  readonly value: Value;
  readonly earlier: Version | undefined;
}

/** A hash that is built in turns and can show its state after each, unchanging, without a copy for every turn. */
export class GrowingHash {
  readonly #positions = new Hash();
  readonly #versions: Version[] = [];
  #turn = 0;

  add(hash: Hash): void {
    budget.step(hash.size);
    const turn = ++this.#turn;
    for (const [key, value] of hash.entries()) {
      const position = (this.#positions.get(key) as number | undefined) ?? this.#versions.length;
      this.#positions.set(key, position);
      this.#versions[position] = { turn, value, earlier: this.#versions[position] };
    }
    if (this.#versions.length > budget.limits.collectionSize) budget.reserveElements(this.#versions.length);
  }

  snapshot(): Hash {
    return new Snapshot(this.#positions, this.#versions, this.#turn);
  }
}

class Snapshot extends Hash {
  readonly #positions: Hash;
  readonly #versions: readonly Version[];
  readonly #turn: number;
  readonly #size: number;
  #keys: List | undefined;
  #values: List | undefined;

  constructor(positions: Hash, versions: readonly Version[], turn: number) {
    super();
    this.#positions = positions;
    this.#versions = versions;
    this.#turn = turn;
    this.#size = versions.length;
  }

  override get size(): number {
    return this.#size;
  }

  override keys(): List {
    if (!this.#keys) budget.reserveElements(this.#size);
    this.#keys ??= this.#positions.keys().slice(0, this.#size);
    return this.#keys;
  }

  override values(): List {
    this.#values ??= this.keys().map((_, position) => this.#valueAt(position) ?? null);
    return this.#values;
  }

  override get(key: Value): Value | undefined {
    const position = this.#positions.get(key);
    return typeof position === 'number' ? this.#valueAt(position) : undefined;
  }

  override has(key: Value): boolean {
    return this.get(key) !== undefined;
  }

  #valueAt(position: number): Value | undefined {
    let version: Version | undefined = this.#versions[position];
    for (; version && version.turn > this.#turn; version = version.earlier) budget.step();
    return version?.value;
  }
}
