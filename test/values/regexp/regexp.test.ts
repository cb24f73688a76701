import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { budget, DEFAULT_LIMITS } from '../../../lib/values/budget.ts';
import { translateDirectly } from '../../../lib/values/regexp/direct.ts';
import { translateGenerally } from '../../../lib/values/regexp/general.ts';
import { Regexp } from '../../../lib/values/regexp/regexp.ts';
import { substitute } from '../../../lib/values/regexp/substitute.ts';

describe('the direct translation', () => {
  it('finds what the library finds', () => {
    const atom = fc.constantFrom(...String.raw`a B . \d \W \h [^a] [\w-] [[:punct:]] (a|b) (?i:b) (?m:.)`.split(' '));
    const repeated = fc.tuple(atom, fc.constantFrom('', '*', '+?', '?', '{2}', '{,2}')).map((parts) => parts.join(''));
    const anchor = fc.constantFrom('^', '$', '\\A', '\\z', '\\Z', '\\b', '(?!b)');
    const pattern = fc.array(fc.oneof(repeated, anchor), { maxLength: 4 }).map((parts) => parts.join(''));
    const text = fc.string({ unit: fc.constantFrom(...'abB1 -\n'), maxLength: 6 });
    const find = (program, subject) => [...subject.matchAll(program.native)].map((found) => [found.index, ...found]);
    fc.assert(
      fc.property(pattern, text, (source, subject) => {
        expect(find(translateDirectly(source), subject)).toEqual(find(translateGenerally(source), subject));
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});

describe('Regexp', () => {
  it.each([
    ['(a+)+$', `${'a'.repeat(60)}!`],
    ['(a|a)*b', 'a'.repeat(60)],
    ['.*.*.*.*.*.*!', 'a'.repeat(5000)],
    ['(?<=a)(a+)+$', `${'a'.repeat(60)}!`],
  ])('stops %s at the time limit', (source, text) => {
    const search = () => budget.run({ ...DEFAULT_LIMITS, milliseconds: 30 }, () => Regexp.of(source).test(text));
    expect(search).toThrow(/'milliseconds'/);
  });

  it.each([
    ['(?~ab)', 'a'],
    ['(a)?(?(1)b|c)', 'ab'],
    ['(?:(a)|b)+', 'ab'],
    ['(a*)*', 'aa'],
    ['(?i)ss', 'ß'],
  ])('refuses %s rather than match it differently from Ruby', (source, text) => {
    expect(() => Regexp.of(source).match(text)).toThrow(/not supported/);
  });

  it('says whether a pattern matches even when its groups could not be read', () => {
    expect(Regexp.of('\\A(a*)*\\z').test('aa')).toBe(true);
  });

  it('avoids the empty negated class, which Node 20 repeats wrongly', () => {
    expect(translateGenerally('(?m:.)++').native.source).not.toContain('[^]');
  });

  it('never matches inside a character', () => {
    expect(substitute('a😀b', Regexp.of('\\B'), '-', true)).toBe('a😀b');
  });
});
