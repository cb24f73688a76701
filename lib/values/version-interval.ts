// The unbroken stretches of versions of which a SemVerRange is made.
import { budget } from './budget.ts';
import { integer } from './numbers.ts';
import { compareReleases, compareVersions, SemVer } from './semver.ts';

export interface Interval {
  readonly low: SemVer;
  readonly high: SemVer;
  readonly excludesLow?: boolean;
  readonly excludesHigh?: boolean;
}

export const LOWEST: SemVer = new SemVer([0, 0, 0], '');
export const HIGHEST: SemVer = new SemVer([Infinity, 0, 0]);
/** `*`. Unlike any other interval, it takes every pre-release. */
export const EVERYTHING: Interval = { low: LOWEST, high: HIGHEST };
export const NOTHING: Interval = { low: LOWEST, high: new SemVer([0, 0, 0]), excludesHigh: true };

/** The first release whose major (0), minor (1) or patch (2) number is higher. */
export function nextRelease({ release }: SemVer, position: number): SemVer {
  const part = (index: number) => {
    if (index === position) return integer(BigInt(release[index]) + 1n);
    return index < position ? release[index] : 0;
  };
  return new SemVer([part(0), part(1), part(2)]);
}

function compareLows(left: Interval, right: Interval): number {
  return compareVersions(left.low, right.low) || Number(left.excludesLow ?? 0) - Number(right.excludesLow ?? 0);
}

function compareHighs(left: Interval, right: Interval): number {
  return compareVersions(left.high, right.high) || Number(right.excludesHigh ?? 0) - Number(left.excludesHigh ?? 0);
}

function between({ low, excludesLow }: Interval, { high, excludesHigh }: Interval): Interval {
  return { low, excludesLow, high, excludesHigh };
}

export function encloses(outer: Interval, inner: Interval): boolean {
  return compareLows(outer, inner) <= 0 && compareHighs(outer, inner) >= 0;
}

/**
 * A pre-release counts only where a bound names a pre-release of the same release. The build matters only to an
 * interval of one version.
 */
export function admits(interval: Interval, version: SemVer): boolean {
  if (!encloses(interval, { low: version, high: version })) return false;
  if (compareVersions(interval.low, interval.high) === 0) return version.build === interval.low.build;
  if (version.prerelease === undefined || interval === EVERYTHING) return true;
  return [interval.low, interval.high].some((bound) => bound.prerelease && compareReleases(bound, version) === 0);
}

export function intersection(left: Interval, right: Interval): Interval | undefined {
  if (left === EVERYTHING) return right;
  if (right === EVERYTHING) return left;
  const shared = between(compareLows(left, right) >= 0 ? left : right, compareHighs(left, right) <= 0 ? left : right);
  const order = compareVersions(shared.low, shared.high);
  return order < 0 || (order === 0 && !shared.excludesLow && !shared.excludesHigh) ? shared : undefined;
}

/** Undefined when there is a gap between the two. */
export function union(left: Interval, right: Interval): Interval | undefined {
  const [first, second] = compareLows(left, right) <= 0 ? [left, right] : [right, left];
  return reaches(first, second) ? between(first, compareHighs(left, right) >= 0 ? left : right) : undefined;
}

function reaches(first: Interval, second: Interval): boolean {
  const order = compareVersions(first.high, second.low);
  if (order > 0) return true;
  if (order === 0) return !(first.excludesHigh && second.excludesLow);
  return !first.excludesHigh && !second.excludesLow && compareVersions(nextRelease(first.high, 2), second.low) === 0;
}

/** Joins whatever can be joined, and keeps the rest in order. */
export function coalesce<Item>(items: readonly Item[], join: (left: Item, right: Item) => Item | undefined): Item[] {
  let rest = [...items];
  const done: Item[] = [];
  for (let current = rest.pop(); current !== undefined; current = rest.pop()) {
    budget.step(rest.length);
    const apart: Item[] = [];
    for (const other of rest) {
      const joined: Item | undefined = join(current, other);
      if (joined === undefined) apart.push(other);
      else current = joined;
    }
    (apart.length < rest.length ? apart : done).push(current);
    rest = apart;
  }
  return done.reverse();
}

export function intervalText(interval: Interval): string {
  if (interval === EVERYTHING) return '*';
  const { low, high, excludesLow, excludesHigh } = interval;
  if (compareVersions(low, high) === 0) return low.toText();
  const upper = `${excludesHigh ? '<' : '<='}${high.toText()}`;
  if (low === LOWEST) return upper;
  const lower = `${excludesLow ? '>' : '>='}${low.toText()}`;
  return high === HIGHEST ? lower : `${lower} ${upper}`;
}
