import { budget } from '../values/budget.ts';
import { quoteString } from '../values/quote.ts';
import { RichValue } from '../values/rich.ts';
import { joinTexts, toText } from '../values/text.ts';
import type { Value } from '../values/value.ts';

/** The aliases being spelled out around this point. Without it, aliases print as their names. */
export type Expansion = readonly PuppetType[] | undefined;

/** A Puppet type. Types are values too. */
export abstract class PuppetType extends RichValue {
  readonly typeName = 'Type';

  /** `Integer`, or an alias's name. */
  abstract readonly name: string;

  /** On the hot path of every render: parameters and function arguments are checked with it. */
  abstract isInstance(value: Value): boolean;

  /** The kinds of value (see `kindOf`) of which every one is an instance. It may leave some out. */
  wholeKinds(): number {
    return 0;
  }

  /** The type's own rule for `isAssignable`, which has already taken aliases and unions apart. */
  abstract covers(other: PuppetType): boolean;

  /** `[]`, for a type that checks its own parameters. */
  withParameters?(parameters: readonly Value[]): PuppetType;

  /** What `type()` gives for one of its instances, if that is more than the bare type. */
  narrowedTo?(instance: Value): PuppetType;

  /** What an alias stands for. Any other type is itself. */
  get resolved(): PuppetType {
    return this;
  }

  /** The simpler types of which this one is the union, if it is one. */
  alternatives(): readonly PuppetType[] | undefined {
    return undefined;
  }

  /** The same type without its ranges and sizes. */
  generalize(): PuppetType {
    return this;
  }

  /** What is printed between the brackets. */
  parameters(): readonly Value[] {
    return [];
  }

  print(expansion?: Expansion): string {
    return bracketed(this.name, this.parameters(), (each) => printParameter(each, expansion));
  }

  toText(): string {
    return this.print();
  }

  /** Unlike the printed form, it tells the types of two different strings apart. */
  override identity(): string {
    const inner = this.parameters().filter((each) => each instanceof PuppetType);
    return `${this.print()}(${joinTexts(inner, (type) => type.identity(), ',')})`;
  }

  override equals(other: unknown): boolean {
    if (!(other instanceof PuppetType)) return false;
    return (isAssignable(this, other) && isAssignable(other, this)) || this.identity() === other.identity();
  }
}

export function bracketed<Item>(name: string, items: readonly Item[], textOf: (item: Item) => string): string {
  return items.length === 0 ? name : `${name}[${joinTexts(items, textOf, ', ')}]`;
}

export function printParameter(value: Value, expansion: Expansion): string {
  if (value instanceof PuppetType) return value.print(expansion);
  if (value === null) return 'undef';
  return typeof value === 'string' ? quoteString(value) : toText(value);
}

export function unalias(type: PuppetType): PuppetType {
  let plain = type;
  while (plain.resolved !== plain) plain = plain.resolved;
  return plain;
}

/** Comparisons of aliases that are under way. Meeting one again proves nothing against it. */
const assumed: [PuppetType, PuppetType][] = [];

/** Puppet's `to >= from`. */
export function isAssignable(to: PuppetType, from: PuppetType): boolean {
  if (to === from) return true;
  budget.step();
  if (to.resolved === to && from.resolved === from) {
    if (to.name === 'Variant' && from.name === 'Variant' && !to.alternatives()) return true;
    return from.alternatives()?.every((each) => isAssignable(to, each)) ?? (from.name === 'Unit' || to.covers(from));
  }
  if (assumed.some(([left, right]) => left === to && right === from)) return true;
  assumed.push([to, from]);
  try {
    return isAssignable(to.resolved, from.resolved);
  } finally {
    assumed.pop();
  }
}
