import type { ArithmeticOperator } from '../syntax/ast.ts';
import type { Value } from './value.ts';

/** A value that JavaScript has no primitive for. Subclasses are immutable. */
export abstract class RichValue {
  /** The name of the value's Puppet type, without parameters: `Regexp`. */
  abstract readonly typeName: string;

  /** What `"${value}"` gives. */
  abstract toText(): string;

  /** An arithmetic operator, with this value on the left. */
  calculate?(operator: ArithmeticOperator, right: Value): Value;

  /** For `<`, `sort` and the like. Undefined when the two can't be compared. */
  orderAgainst?(other: Value): number | undefined;

  /** For a value that stands for a set, on the right of `=~` or `in`, or as an option of `case`. */
  includes?(value: Value): boolean;

  /** `value.name`. Undefined when it has no such attribute. */
  attribute?(name: string): Value | undefined;

  /** Two values of one class are the same hash key exactly when this text is the same. */
  identity(): string {
    return this.toText();
  }

  /** Puppet's `==`, with this value on the left. */
  equals(other: unknown): boolean {
    return other instanceof RichValue && other.typeName === this.typeName && other.identity() === this.identity();
  }
}

class Default extends RichValue {
  readonly typeName = 'Default';

  toText(): string {
    return 'default';
  }
}

/** Puppet's `default` literal. */
export const DEFAULT: RichValue = new Default();

/** The order of two values of which at least one is rich. Undefined when they can't be compared. */
export function richOrder(left: Value, right: Value): number | undefined {
  const order = left instanceof RichValue ? left.orderAgainst?.(right) : undefined;
  if (order !== undefined) return order;
  const reversed = right instanceof RichValue ? right.orderAgainst?.(left) : undefined;
  return reversed === undefined ? undefined : 0 - reversed;
}
