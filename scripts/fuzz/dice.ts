import { seededRandom } from '../differential/random.ts';

/** Choices that depend on the seed alone. */
export class Dice {
  readonly random: () => number;

  constructor(seed: number) {
    this.random = seededRandom(seed);
  }

  below(bound: number): number {
    return Math.floor(this.random() * bound);
  }

  chance(probability: number): boolean {
    return this.random() < probability;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }

  /** From none to `most` results of `make`. */
  some<Item>(most: number, make: () => Item): Item[] {
    return Array.from({ length: this.below(most + 1) }, make);
  }
}

/** The items of a table that two spaces or a line break divide. */
export function words(table: string): string[] {
  return table.trim().split(/\s{2,}|\n\s*/);
}
