import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sprintf } from '../../../lib/formats/printf/sprintf.ts';
import { Float, integer } from '../../../lib/values/numbers.ts';

test('17 significant digits read back as the same Float', () => {
  const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
  fc.assert(
    fc.property(finite, fc.constantFrom('%.16e', '%.17g'), (value, format) => {
      expect(Number(sprintf(format, [new Float(value)]))).toBe(value);
    }),
    { seed: 1 },
  );
});

test("a negative number's hexadecimal digits are its two's complement", () => {
  fc.assert(
    fc.property(fc.bigInt({ min: -(2n ** 63n), max: -1n }), (value) => {
      const digits = sprintf('%x', [integer(value)]).slice(2);
      expect(BigInt.asIntN(4 * digits.length, BigInt(`0x${digits}`))).toBe(value);
    }),
    { seed: 1 },
  );
});

test.each(['%9999999999s', '%09999999999d', '%.9999999999x', '%.9999999999f'])('%s meets the limit', (format) => {
  expect(() => sprintf(format, [1])).toThrow(/stringLength/);
});
