import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { budget, DEFAULT_LIMITS } from '../../../lib/values/budget.ts';
import { translateDirectly } from '../../../lib/values/regexp/direct.ts';
import { Matcher } from '../../../lib/values/regexp/matcher.ts';
import { Regexp } from '../../../lib/values/regexp/regexp.ts';
import { substitute } from '../../../lib/values/regexp/substitute.ts';

describe('the direct translation', () => {
  it('finds what the matcher finds', () => {
    const atom = fc.constantFrom(...String.raw`a B . \d \W \h [^a] [\w-] [[:punct:]] (a|b) (?i:b) (?m:.)`.split(' '));
    const repeated = fc.tuple(atom, fc.constantFrom('', '*', '+?', '?', '{2}', '{,2}')).map((parts) => parts.join(''));
    const anchor = fc.constantFrom('^', '$', '\\A', '\\z', '\\Z', '\\b', '(?!b)');
    const pattern = fc.array(fc.oneof(repeated, anchor), { maxLength: 4 }).map((parts) => parts.join(''));
    const text = fc.string({ unit: fc.constantFrom(...'abB1 -\n'), maxLength: 6 });
    const summary = (found) => found && [found.index, ...found];
    fc.assert(
      fc.property(pattern, text, (source, subject) => {
        const direct = translateDirectly(source).native.exec(subject);
        expect(summary(direct)).toEqual(summary(new Matcher(source).search(subject, 0)));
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

  it("refuses to fold 'ß' rather than match it differently from Ruby", () => {
    expect(() => Regexp.of('(?i)ss').match('ß')).toThrow(/not supported/);
  });

  it('repeats a group over a long text without overflowing the stack', () => {
    expect(Regexp.of('(?:(a)|b)+').match(`a${'b'.repeat(50_000)}`)[1]).toBe('a');
  });

  it.each(['(?<a>\\g<a>)', `${'('.repeat(5000)}${')'.repeat(5000)}`])('stops endless nesting (%#)', (source) => {
    expect(() => Regexp.of(source).match('a')).toThrow(/too deeply/);
  });

  it('never matches inside a character', () => {
    expect(substitute('a😀b', Regexp.of('\\B'), '-', true)).toBe('a😀b');
  });
});
