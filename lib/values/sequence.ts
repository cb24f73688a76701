import { budget } from './budget.ts';
import { RichValue } from './rich.ts';
import type { List, Value } from './value.ts';

/** Puppet's Iterator, as `reverse_each` and `step` give it: elements that are worked out on demand. */
export class Sequence extends RichValue {
  readonly typeName = 'Iterator';
  readonly length: number;
  readonly at: (index: number) => Value;
  /** The elements are the [key, value] pairs of a Hash. */
  readonly pairs: boolean;

  constructor(length: number, at: (index: number) => Value, pairs = false) {
    super();
    this.length = length;
    this.at = at;
    this.pairs = pairs;
  }

  toList(): List {
    budget.reserveElements(this.length);
    return Array.from({ length: this.length }, (_, index) => this.at(index));
  }

  toText(): string {
    return 'Iterator-Value';
  }

  override equals(other: unknown): boolean {
    return other === this;
  }
}
