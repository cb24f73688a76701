import type { Value } from '../../../values/value.ts';
import { decline } from '../decline.ts';
import { asIndex, Range } from '../objects.ts';

/** Ruby yields one value or two, and one Array is not the same as two values. */
export type Block = (first: Value, second?: Value) => Value;

/** By name and number of arguments, as in `join/1`. Any call that is not listed is declined. */
export type Methods<Self> = Readonly<Record<string, (self: Self, ...args: Value[]) => Value>>;
export type BlockMethods<Self> = Readonly<Record<string, (self: Self, block: Block, ...args: Value[]) => Value>>;

interface Sliceable<Part> {
  readonly length: number;
  slice(start: number, end: number): Part;
}

/** `whole[start, count]`, or `whole[range]`. */
export function sliceOf<Part>(whole: Sliceable<Part>, from: Value, count?: Value): Part | null {
  const fromStart = (index: Value): number => (asIndex(index) < 0 ? asIndex(index) + whole.length : asIndex(index));
  const isRange = from instanceof Range && count === undefined;
  const start = fromStart(isRange ? from.first : from);
  const length = isRange
    ? Math.max(fromStart(from.last) + (from.excludesLast ? 0 : 1) - start, 0)
    : asIndex(count ?? decline('a slice'));
  return start < 0 || start > whole.length || length < 0 ? null : whole.slice(start, start + length);
}
