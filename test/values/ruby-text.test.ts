import { expect, test } from 'vitest';
import { Hash } from '../../lib/values/hash.ts';
import { Regexp } from '../../lib/values/regexp/regexp.ts';
import { rubyInspect, rubyToS } from '../../lib/values/ruby-text.ts';
import { Sensitive } from '../../lib/values/sensitive.ts';

test('collections are written in Ruby notation, with secrets hidden', () => {
  expect(rubyToS(Hash.of({ a: [null, new Sensitive('secret')] }))).toBe('{"a"=>[nil, #<Sensitive [value redacted]>]}');
});

test('a number sign is escaped only where Ruby would interpolate', () => {
  expect(rubyInspect('#a #{b} #$c\n')).toBe('"#a \\#{b} \\#$c\\n"');
});

test.each([
  ['a+', '(?-mix:a+)'],
  ['(?i:a)', '(?i-mx:a)'],
  ['(?i:a)(b)', '(?-mix:(?i:a)(b))'],
])('the Regexp %s states its options', (source, text) => {
  expect(rubyToS(Regexp.of(source))).toBe(text);
});
