import { fail } from '../syntax/diagnostic.ts';
import { SemVer } from '../values/semver.ts';
import { SemVerRange } from '../values/semver-range.ts';
import { describeKind } from '../values/text.ts';
import type { List, Value } from '../values/value.ts';
import { coalesce, encloses, NOTHING, union } from '../values/version-interval.ts';
import { PuppetType } from './type.ts';

export class SemVerType extends PuppetType {
  readonly name = 'SemVer';
  /** With none, any version will do. */
  readonly #ranges: readonly SemVerRange[];

  constructor(ranges: readonly SemVerRange[] = []) {
    super();
    this.#ranges = coalesce(ranges, joinRanges);
  }

  isInstance(value: Value): boolean {
    return (
      value instanceof SemVer && (this.#ranges.length === 0 || this.#ranges.some((range) => range.includes(value)))
    );
  }

  covers(other: PuppetType): boolean {
    if (!(other instanceof SemVerType)) return false;
    if (this.#ranges.length === 0) return true;
    const ours = this.#ranges.flatMap((range) => range.intervals);
    const theirs = other.#ranges.flatMap((range) => range.intervals);
    return theirs.length > 0 && theirs.every((inner) => ours.some((outer) => encloses(outer, inner)));
  }

  override withParameters(parameters: List): PuppetType {
    return new SemVerType(parameters.map(toRange));
  }

  override narrowedTo(version: SemVer): PuppetType {
    return new SemVerType([SemVerRange.spanning({ low: version, high: version })]);
  }

  override generalize(): PuppetType {
    return new SemVerType();
  }

  override parameters(): List {
    return this.#ranges.map((range) => range.toText());
  }
}

function toRange(value: Value): SemVerRange {
  if (value instanceof SemVerRange) return value;
  if (typeof value === 'string') return SemVerRange.parse(value);
  return fail('bad-type-parameter', `SemVer[] needs a SemVerRange or a String, but got ${describeKind(value)}`);
}

function joinRanges(left: SemVerRange, right: SemVerRange): SemVerRange | undefined {
  if (left.intervals.length > 1 || right.intervals.length > 1) return undefined;
  if (left.intervals[0] === NOTHING || right.intervals[0] === NOTHING) return undefined;
  const joined = union(left.intervals[0], right.intervals[0]);
  return joined && SemVerRange.spanning(joined);
}
