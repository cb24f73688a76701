import { expect, test } from 'vitest';
import { scanf } from '../../../lib/formats/printf/scanf.ts';
import { Float } from '../../../lib/values/numbers.ts';

test.each([
  ['42 abc 1.5', '%d %s %f', [42, 'abc', new Float(1.5)]],
  ['0x1f 017 -9', '%i %i %i', [31, 15, -9]],
  ['0x1f ff 17 017', '%x %X %o %d', [31, 255, 15, 17]],
  ['12345', '%2d%3d', [12, 345]],
  ['1 x 2', '%d %d %d', [1]],
  ['1 2', '%*d %u', [2]],
  ['a bc', '%c%c%2c', ['a', ' ', 'bc']],
  [' a', ' %c', ['a']],
  ['é😀x', '%c%c%s', ['é', '😀', 'x']],
  ['ab,12', '%[^,],%[[:digit:]]', ['ab', '12']],
  ['5% 6', '%d%% %d', [5, 6]],
  ['1.2-3', '%d.%d.%d', [1, 2]],
  ['1e3 .5 -0x1.8p1', '%e %g %a', [new Float(1000), new Float(0.5), new Float(-3)]],
  ['', '%s', []],
])('%j read by %j', (text, format, expected) => {
  expect(scanf(text, format)).toEqual(expected);
});
