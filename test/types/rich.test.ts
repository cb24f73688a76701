import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ORDERING_FUNCTIONS } from '../../lib/builtins/core/collections/ordering.ts';
import { compareVersions, SemVer } from '../../lib/values/semver.ts';
import { SemVerRange } from '../../lib/values/semver-range.ts';

const digit = fc.integer({ min: 0, max: 3 });
const version = fc.tuple(digit, digit, digit).map((release) => new SemVer(release));
const condition = fc
  .tuple(fc.constantFrom('', '>', '>=', '<', '<=', '~', '^'), fc.array(digit, { minLength: 1, maxLength: 3 }))
  .map(([operator, numbers]) => operator + numbers.join('.'));

describe('SemVerRange', () => {
  it('takes the union for || and the intersection for a space', () => {
    const property = fc.property(condition, condition, version, (first, second, candidate) => {
      const holds = (text: string) => SemVerRange.parse(text).includes(candidate);
      expect(holds(`${first} || ${second}`)).toBe(holds(first) || holds(second));
      expect(holds(`${first} ${second}`)).toBe(holds(first) && holds(second));
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});

describe('SemVer', () => {
  it('orders numbers beyond 2^53 exactly', () => {
    expect(compareVersions(new SemVer([2n ** 60n, 0, 0]), new SemVer([2n ** 60n + 1n, 0, 0]))).toBe(-1);
  });

  // Puppet 7 compares them as text, so this can't be a recorded case.
  it.each([
    ['min', '9.0.0'],
    ['max', '11.0.0'],
  ])('is ordered as a version by %s', (name, expected) => {
    const overload = ORDERING_FUNCTIONS.find((each) => each.name === name)?.overloads.at(-1);
    const versions = [11, 9, 10].map((major) => new SemVer([major, 0, 0]));
    const found = overload && Reflect.apply(overload.body, undefined, [{ name, hasBlock: false }, ...versions]);
    expect(found.toText()).toBe(expected);
  });
});
