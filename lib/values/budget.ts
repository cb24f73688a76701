import { fail } from '../syntax/diagnostic.ts';

/** What one render may use. */
export interface Limits {
  /** Calls, loop turns and elements visited. */
  steps: number;
  /** Functions and templates inside one another. */
  callDepth: number;
  milliseconds: number;
  /** UTF-16 units in any one string. */
  stringLength: number;
  /** Elements in any one array or hash. */
  collectionSize: number;
  /** UTF-16 units in a template's output. */
  outputLength: number;
}

export const DEFAULT_LIMITS: Readonly<Limits> = {
  steps: 50_000_000,
  callDepth: 200,
  milliseconds: 5_000,
  stringLength: 32 * 2 ** 20,
  collectionSize: 2_000_000,
  outputLength: 32 * 2 ** 20,
};

/** Steps between looks at the clock. */
const STRIDE = 4096;

class Budget {
  #limits: Readonly<Limits> = DEFAULT_LIMITS;
  #untilCheck = STRIDE;
  #stepsLeft = Number.POSITIVE_INFINITY;
  #deadline = Number.POSITIVE_INFINITY;
  #depth = 0;

  get limits(): Readonly<Limits> {
    return this.#limits;
  }

  get millisecondsLeft(): number {
    return this.#deadline - Date.now();
  }

  /** Runs `work` on a fresh budget. Outside such a run, only sizes are limited. */
  run<Result>(limits: Readonly<Limits>, work: () => Result): Result {
    const outer = [this.#limits, this.#untilCheck, this.#stepsLeft, this.#deadline, this.#depth] as const;
    this.#limits = limits;
    this.#untilCheck = Math.min(STRIDE, limits.steps);
    this.#stepsLeft = limits.steps - this.#untilCheck;
    this.#deadline = Date.now() + limits.milliseconds;
    this.#depth = 0;
    try {
      return work();
    } finally {
      [this.#limits, this.#untilCheck, this.#stepsLeft, this.#deadline, this.#depth] = outer;
    }
  }

  step(count = 1): void {
    this.#untilCheck -= count;
    if (this.#untilCheck < 0) this.#check();
  }

  enter(): void {
    if (this.#depth >= this.#limits.callDepth) this.exceeded('callDepth', 'Calls are nested too deeply');
    this.#depth++;
  }

  leave(): void {
    this.#depth--;
  }

  /** Call before making a string whose length the template chooses. */
  reserveText(length: number): void {
    if (length > this.#limits.stringLength) this.exceeded('stringLength', 'A string is too long');
  }

  /** Checks a string that has just been made, and hands it back. */
  text(made: string): string {
    this.reserveText(made.length);
    return made;
  }

  /** Call before making an array or hash whose size the template chooses, or adding to one that has `present`. */
  reserveElements(count: number, present = 0): void {
    if (present + count > this.#limits.collectionSize) this.exceeded('collectionSize', 'An array or hash is too large');
    this.step(count >> 4);
  }

  checkOutput(length: number): void {
    if (length > this.#limits.outputLength) this.exceeded('outputLength', 'The output is too long');
  }

  exceeded(limit: keyof Limits, what: string): never {
    return fail('limit', `${what}: the limit '${limit}' is ${this.#limits[limit]}`);
  }

  #check(): void {
    this.#stepsLeft += this.#untilCheck;
    this.#untilCheck = 0;
    if (this.#stepsLeft < 0) this.exceeded('steps', 'The render takes too many steps');
    if (Date.now() > this.#deadline) this.exceeded('milliseconds', 'The render takes too long');
    this.#untilCheck = Math.min(STRIDE, this.#stepsLeft);
    this.#stepsLeft -= this.#untilCheck;
  }
}

/**
 * The budget of the render in progress. Rendering is synchronous, so one per thread is enough, and printing or
 * comparing values can charge it without a parameter through every call.
 */
export const budget: Budget = new Budget();
