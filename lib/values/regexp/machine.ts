import { budget } from '../budget.ts';

/** One move of a match. It gives the next move, false to backtrack, or true when the match is complete. */
export type Step = (machine: Machine) => Step | boolean;

export const UNSET = -1;

/** The state of one search. Choices live on the heap, so a long text cannot overflow the call stack. */
export class Machine {
  readonly text: string;
  readonly searchStart: number;
  at = 0;
  readonly #registers: number[] = [];
  /** Pairs of a register and the value to give back to it. */
  readonly #trail: number[] = [];
  readonly #choices: { readonly step: Step; readonly at: number; readonly trailLength: number }[] = [];

  constructor(text: string, searchStart: number) {
    this.text = text;
    this.searchStart = searchStart;
  }

  get(register: number): number {
    return this.#registers[register] ?? UNSET;
  }

  set(register: number, value: number): void {
    const length = this.#trail.push(register, this.get(register));
    if (length > 8 * budget.limits.collectionSize) tooLarge();
    this.#registers[register] = value;
  }

  /** Notes a way to go on if the present one fails. */
  offer(step: Step, at = this.at): void {
    if (this.#choices.push({ step, at, trailLength: this.#trail.length }) > budget.limits.collectionSize) tooLarge();
  }

  /** Finds the first way to match from `at`, and forgets the others. A failure leaves the registers as they were. */
  run(first: Step, at: number): boolean {
    const floor = this.#choices.length;
    const trailLength = this.#trail.length;
    this.at = at;
    let step: Step | boolean = first;
    while (step !== true) {
      budget.step();
      if (step) {
        step = step(this);
        continue;
      }
      const choice = this.#choices.length > floor ? this.#choices.pop() : undefined;
      this.#undo(choice?.trailLength ?? trailLength);
      if (!choice) return false;
      ({ step, at: this.at } = choice);
    }
    this.#choices.length = floor;
    return true;
  }

  #undo(length: number): void {
    const trail = this.#trail;
    if (trail.length === length) return;
    for (let top = trail.length; top > length; top -= 2) this.#registers[trail[top - 2]] = trail[top - 1];
    trail.length = length;
  }
}

function tooLarge(): never {
  return budget.exceeded('collectionSize', 'A regular expression has too much to remember');
}

/** The UTF-16 units of the character that starts here. */
export function widthAt(text: string, index: number): number {
  return (text.codePointAt(index) ?? 0) > 0xffff ? 2 : 1;
}
