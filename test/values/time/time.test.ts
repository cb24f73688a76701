import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { EppError } from '../../../lib/syntax/diagnostic.ts';
import { Float } from '../../../lib/values/numbers.ts';
import { makeTimespan, makeTimestamp } from '../../../lib/values/time/construct.ts';
import { formatTimestamp } from '../../../lib/values/time/format-timestamp.ts';
import { parseTimespan } from '../../../lib/values/time/parse-timespan.ts';
import { parseTimestamp } from '../../../lib/values/time/parse-timestamp.ts';
import { formatTimespan } from '../../../lib/values/time/timespan-format.ts';
import { Timestamp } from '../../../lib/values/time/values.ts';
import { displayZone, zoneOffset } from '../../../lib/values/time/zones.ts';

const SEEDED = { seed: 1970, numRuns: 300 };

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

describe('the clock', () => {
  it('gives Timestamp() the current time', () => {
    vi.setSystemTime('2031-07-08T09:10:11.012Z');
    expect(makeTimestamp([]).toText()).toBe('2031-07-08T09:10:11.012000000 UTC');
  });

  it("takes the zone 'current' from the machine", () => {
    vi.spyOn(Date.prototype, 'getTimezoneOffset').mockReturnValue(-330);
    expect(formatTimestamp(0n, '%R %z', displayZone('current'))).toBe('05:30 +0530');
  });
});

describe('a Timestamp', () => {
  it('reads back what it prints, in any year', () => {
    const property = fc.property(fc.bigInt(-(10n ** 30n), 10n ** 30n), (nanoseconds) => {
      expect(parseTimestamp(new Timestamp(nanoseconds).toText(), undefined)).toBe(nanoseconds);
    });
    fc.assert(property, SEEDED);
  });

  it("agrees with Date's calendar", () => {
    const dates = fc.date({ min: new Date('0000-01-01'), max: new Date('9999-12-31'), noInvalidDate: true });
    const property = fc.property(dates, (date) => {
      expect(formatTimestamp(BigInt(date.getTime()) * 1_000_000n, '%FT%T.%LZ')).toBe(date.toISOString());
    });
    fc.assert(property, SEEDED);
  });
});

describe('a Timespan', () => {
  it('reads back whole seconds as it prints them', () => {
    const property = fc.property(fc.maxSafeInteger(), (seconds) => {
      const span = makeTimespan([seconds]);
      expect(parseTimespan(span.toText(), undefined)).toBe(span.nanoseconds);
    });
    fc.assert(property, SEEDED);
  });
});

describe('bad input', () => {
  it.each([
    ['a huge Timestamp width', () => formatTimestamp(0n, '%99999999999Y'), /too long/],
    ['many wide fields', () => formatTimestamp(0n, '%9999999Y'.repeat(100)), /too long/],
    ['a huge Timespan width', () => formatTimespan(0n, '%99999999999H'), /too long/],
    ['NaN seconds', () => makeTimestamp([new Float(Number.NaN)]), /out of range/],
    ['too many seconds', () => makeTimespan([new Float(1e308)]), /out of range/],
    ['endless digits', () => parseTimespan('1'.repeat(50_000), ['%H'.repeat(50_000)]), /fits no format/],
    ['a region for a zone', () => zoneOffset('Europe/Oslo'), /zone is not known/],
  ])('refuses %s', (_name, attempt, message) => {
    expect(attempt).toThrow(EppError);
    expect(attempt).toThrow(message);
  });
});
