import { compareStrings } from './characters.ts';
import { compareNumbers, type Integer, integer, readBigInt } from './numbers.ts';
import { RichValue } from './rich.ts';
import type { Value } from './value.ts';

/** The source of a pattern for a pre-release or a build: identifiers with dots between them. */
export const QUALIFIER = '[\\dA-Za-z-]+(?:\\.[\\dA-Za-z-]+)*';
const VERSION = new RegExp(
  `^(0|[1-9]\\d*)\\.(0|[1-9]\\d*)\\.(0|[1-9]\\d*)(?:-(${QUALIFIER}))?(?:\\+(${QUALIFIER}))?\\n?$`,
);

export type Release = readonly [major: Integer, minor: Integer, patch: Integer];

/** A version, by the rules of Semantic Versioning 2.0. */
export class SemVer extends RichValue {
  readonly typeName = 'SemVer';
  readonly release: Release;
  readonly prerelease: string | undefined;
  readonly build: string | undefined;

  constructor(release: Release, prerelease?: string, build?: string) {
    super();
    this.release = release;
    this.prerelease = prerelease;
    this.build = build;
  }

  static parse(text: string): SemVer | undefined {
    const parts = VERSION.exec(text);
    if (!parts || /(?:^|\.)0\d+(?:\.|$)/.test(parts[4] ?? '')) return undefined;
    const number = (index: number) => integer(readBigInt(parts[index]));
    return new SemVer([number(1), number(2), number(3)], parts[4], parts[5]);
  }

  toText(): string {
    const prerelease = this.prerelease === undefined ? '' : `-${this.prerelease}`;
    return this.release.join('.') + prerelease + (this.build === undefined ? '' : `+${this.build}`);
  }

  /** As an option of `case`, or an element on the right of `in`, it also stands for the String that spells it. */
  matches(value: Value): boolean {
    return this.equals(versionIn(value));
  }

  override orderAgainst(other: Value): number | undefined {
    return other instanceof SemVer ? compareVersions(this, other) : undefined;
  }
}

/** The version that a value is or spells. */
export function versionIn(value: Value): SemVer | undefined {
  if (typeof value === 'string') return SemVer.parse(value);
  return value instanceof SemVer ? value : undefined;
}

export function compareReleases({ release: left }: SemVer, { release: right }: SemVer): number {
  return compareNumbers(left[0], right[0]) || compareNumbers(left[1], right[1]) || compareNumbers(left[2], right[2]);
}

/** The build plays no part in the order. */
export function compareVersions(left: SemVer, right: SemVer): number {
  return compareReleases(left, right) || comparePrereleases(left.prerelease, right.prerelease);
}

function comparePrereleases(left: string | undefined, right: string | undefined): number {
  if (left === right) return 0;
  if (left === undefined || right === '') return 1;
  if (right === undefined || left === '') return -1;
  const ours = left.split('.');
  const theirs = right.split('.');
  for (let index = 0; index < ours.length && index < theirs.length; index++) {
    const order = compareIdentifiers(ours[index], theirs[index]);
    if (order !== 0) return order;
  }
  return Math.sign(ours.length - theirs.length);
}

function compareIdentifiers(left: string, right: string): number {
  const [leftIsNumber, rightIsNumber] = [left, right].map((identifier) => /^\d+$/.test(identifier));
  if (leftIsNumber && rightIsNumber) return compareNumbers(readBigInt(left), readBigInt(right));
  return Number(rightIsNumber) - Number(leftIsNumber) || compareStrings(left, right);
}
