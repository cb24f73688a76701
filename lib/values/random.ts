const SIZE = 624;
const SHIFT = 397;

function scramble(word: number, factor: number): number {
  return Math.imul(word ^ (word >>> 30), factor);
}

/** The numbers of Ruby's `Random.new(seed)`: the Mersenne Twister, with Ruby's seeding and way of drawing. */
export class RubyRandom {
  readonly #state = new Uint32Array(SIZE);
  #index = 0;

  constructor(seed: bigint) {
    const key: number[] = [];
    for (let rest = seed < 0n ? -seed : seed; rest > 0n; rest >>= 32n) key.push(Number(rest & 0xffffffffn));
    // Ruby ignores a highest word of 1, so 2 ** 32 gives the same numbers as 0.
    if (key.length > 1 && key.at(-1) === 1) key.pop();
    const state = this.#state;
    state[0] = key.length > 1 ? 19650218 : (key[0] ?? 0);
    for (let at = 1; at < SIZE; at++) state[at] = scramble(state[at - 1], 1812433253) + at;
    if (key.length > 1) this.#mixIn(key);
  }

  /** As `rand(limit)`: a whole number from 0 up to, but not including, a positive `limit`. */
  below(limit: number): number;
  below(limit: bigint): bigint;
  below(limit: number | bigint): number | bigint {
    const drawn = this.#upTo(BigInt(limit) - 1n);
    return typeof limit === 'number' ? Number(drawn) : drawn;
  }

  /** As `rand`: from 0 up to, but not including, 1. */
  float(): number {
    return ((this.#word() >>> 5) * 2 ** 26 + (this.#word() >>> 6)) / 2 ** 53;
  }

  /** Draws from the highest word down, and starts again as soon as the number is too large. */
  #upTo(highest: bigint): bigint {
    if (highest <= 0n) return 0n;
    const bits = highest.toString(2).length;
    const top = BigInt((bits - 1) & ~31);
    let drawn = 0n;
    for (let shift = top; shift >= 0n; ) {
      drawn = BigInt.asUintN(bits, drawn | (BigInt(this.#word()) << shift));
      [drawn, shift] = drawn > highest ? [0n, top] : [drawn, shift - 32n];
    }
    return drawn;
  }

  #mixIn(key: readonly number[]): void {
    const state = this.#state;
    let at = 1;
    const mix = (factor: number, addend: number): void => {
      state[at] = (state[at] ^ scramble(state[at - 1], factor)) + addend;
      if (++at < SIZE) return;
      state[0] = state[SIZE - 1];
      at = 1;
    };
    for (let turn = 0; turn < Math.max(SIZE, key.length); turn++) {
      mix(1664525, key[turn % key.length] + (turn % key.length));
    }
    for (let turn = 1; turn < SIZE; turn++) mix(1566083941, -at);
    state[0] = 0x80000000;
  }

  /** Twists one word at a time, since most callers draw only a few. */
  #word(): number {
    const state = this.#state;
    const at = this.#index;
    this.#index = (at + 1) % SIZE;
    const joined = (state[at] & 0x80000000) | (state[this.#index] & 0x7fffffff);
    let word = state[(at + SHIFT) % SIZE] ^ (joined >>> 1) ^ (joined & 1 ? 0x9908b0df : 0);
    state[at] = word;
    word ^= word >>> 11;
    word ^= (word << 7) & 0x9d2c5680;
    word ^= (word << 15) & 0xefc60000;
    return (word ^ (word >>> 18)) >>> 0;
  }
}
