import { fail } from '../syntax/diagnostic.ts';
import { budget } from './budget.ts';
import { RichValue } from './rich.ts';
import { QUALIFIER, SemVer, versionIn } from './semver.ts';
import type { Value } from './value.ts';
import {
  admits,
  coalesce,
  EVERYTHING,
  HIGHEST,
  type Interval,
  intersection,
  intervalText,
  LOWEST,
  NOTHING,
  nextRelease,
  union,
} from './version-interval.ts';

/** A set of versions. The notation is close to npm's, but its wildcards, `^0.0.x` and pre-releases differ. */
export class SemVerRange extends RichValue {
  readonly typeName = 'SemVerRange';
  readonly intervals: readonly Interval[];
  readonly #text: string;

  constructor(intervals: readonly Interval[], text: string) {
    super();
    this.intervals = coalesce(intervals, union);
    this.#text = text;
  }

  static parse(text: string): SemVerRange {
    const alternatives = text.replace(/([<>=~^])(?:\s+|v)/g, '$1').split(/(?<!\s)\s*\|\|\s*|\|\|\s*/);
    while (alternatives.at(-1) === '') alternatives.pop();
    if (alternatives.length === 0) return new SemVerRange([EVERYTHING], '*');
    const intervals = alternatives.flatMap((each) => parseAlternative(each) ?? []);
    return new SemVerRange(intervals.length > 0 ? intervals : [NOTHING], text);
  }

  /** Puppet prints such a range with its bounds the wrong way round. */
  static spanning(interval: Interval): SemVerRange {
    const [low, high] = [interval.low.toText(), interval.high.toText()];
    const text = interval.excludesHigh ? `>=${high} <${low}` : `${high} - ${low}`;
    return new SemVerRange([intersection(interval, interval) ?? NOTHING], text);
  }

  toText(): string {
    return this.#text;
  }

  /** The range in plain comparisons, as `%p` prints it. */
  override identity(): string {
    return this.intervals.map(intervalText).join(' || ');
  }

  override includes(value: Value): boolean {
    const version = versionIn(value);
    budget.step(this.intervals.length);
    return version !== undefined && this.intervals.some((interval) => admits(interval, version));
  }
}

const PART = '(0|[1-9]\\d*|[xX*])';
const PARTIAL = new RegExp(`^${PART}(?:\\.${PART}(?:\\.${PART}((?:-${QUALIFIER})?(?:\\+${QUALIFIER})?))?)?$`);

/** A version with zeros for its wildcards, and how many numbers came before them. */
interface PartialVersion {
  readonly version: SemVer;
  readonly given: number;
}

function badRange(): never {
  return fail('bad-version-range', 'This is not a version range', "Write one like '>=1.2.0 <2.0.0', '1.x' or '~1.2'.");
}

function parsePartial(text: string): PartialVersion {
  const parts = PARTIAL.exec(text) ?? badRange();
  const wildcard = parts.slice(1, 4).findIndex((part) => !/^\d/.test(part ?? ''));
  const given = wildcard < 0 ? 3 : wildcard;
  const numbers = [0, 1, 2].map((index) => (index < given ? parts[index + 1] : '0'));
  return { version: SemVer.parse(numbers.join('.') + (given === 3 ? parts[4] : '')) ?? badRange(), given };
}

/** Undefined when no version meets all its conditions. */
function parseAlternative(text: string): Interval | undefined {
  const words = text.split(/\s+/);
  if (words.length === 3 && words[1] === '-') {
    const interval = { low: parsePartial(words[0]).version, high: parsePartial(words[2]).version };
    return intersection(interval, interval);
  }
  if (words.at(-1) === '') words.pop();
  budget.step(words.length);
  return words
    .map(parseCondition)
    .reduce<Interval | undefined>((all, each) => all && intersection(all, each), EVERYTHING);
}

function parseCondition(text: string): Interval {
  const operator = /^(?:[<>]=?|~[>=]?|[=^])?/.exec(text)?.[0] ?? '';
  const { version, given } = parsePartial(text.slice(operator.length));
  const upTo = (position: number, low = version) => ({ low, high: nextRelease(version, position), excludesHigh: true });
  if (operator === '>=') return { low: version, high: HIGHEST };
  if (operator === '<') return { low: LOWEST, high: version, excludesHigh: true };
  if (given === 0) {
    if (operator === '<=' || operator === '^') badRange();
    return operator === '>' ? NOTHING : EVERYTHING;
  }
  const exact = given === 3;
  switch (operator) {
    case '>':
      return { low: exact ? version : nextRelease(version, given - 1), high: HIGHEST, excludesLow: exact };
    case '<=':
      return exact ? { low: LOWEST, high: version } : upTo(given - 1, LOWEST);
    case '^':
      return upTo(version.release[0] === 0 && given > 1 ? 1 : 0);
    case '':
    case '=':
      return exact ? { low: version, high: version } : upTo(given - 1);
    default:
      return upTo(given > 1 ? 1 : 0);
  }
}
