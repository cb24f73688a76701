/** A value that JavaScript has no primitive for. Subclasses are immutable. */
export abstract class RichValue {
  /** The name of the value's Puppet type, without parameters: `Regexp`. */
  abstract readonly typeName: string;

  /** What `"${value}"` gives. */
  abstract toText(): string;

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
