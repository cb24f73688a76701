import { fail } from '../../syntax/diagnostic.ts';
import { budget } from '../budget.ts';
import { type Field, isFraction, type Segment, segmentsOf } from './timespan-format.ts';

const DEFAULT_FORMATS = [
  '%D-%H:%M:%S.%-N',
  '%H:%M:%S.%-N',
  '%M:%S.%-N',
  '%S.%-N',
  '%D-%H:%M:%S',
  '%H:%M:%S',
  '%D-%H:%M',
  '%S',
];

/** Far beyond any real duration. It keeps the search for a reading shallow and its numbers small. */
const LONGEST_TEXT = 1000;

/** Nanoseconds, by the first format that fits. */
export function parseTimespan(text: string, formats: readonly string[] | undefined): bigint {
  const negative = text.startsWith('-');
  for (const format of text.length > LONGEST_TEXT ? [] : (formats ?? DEFAULT_FORMATS)) {
    const segments = segmentsOf(format);
    if (segments.some((segment) => typeof segment !== 'string' && segment.isTotal && isFraction(segment))) {
      fail('bad-time-format', '%L and %N read a fraction of a second, so they need a larger unit such as %S');
    }
    const size = (negative ? read(text.slice(1), segments, 0) : undefined) ?? read(text, segments, 0);
    if (size !== undefined) return negative ? -size : size;
  }
  const hint = formats ? undefined : "Write it like '2-12:30:00', '12:30:00' or '45.5', or give a format.";
  return fail('bad-conversion', 'Cannot convert this String to a Timespan: it fits no format', hint);
}

/** Each field takes as many digits as leave the later ones a match. */
function read(text: string, segments: readonly Segment[], index: number): bigint | undefined {
  budget.step();
  const segment = segments[index];
  if (segment === undefined) return text === '' ? 0n : undefined;
  if (typeof segment === 'string') {
    return text.startsWith(segment) ? read(text.slice(segment.length), segments, index + 1) : undefined;
  }
  const { flag, width, isTotal, unit } = segment;
  const [number = '', blanks = ''] = (flag === '_' ? /^(\s*)\d+/ : /^\d+/).exec(text) ?? [];
  const longest = Math.min(number.length, width ?? (isTotal ? number.length : unit.digits));
  const shortest = Math.max(blanks.length + 1, flag === '-' ? 0 : (width ?? 0));
  for (let length = longest; length >= shortest; length--) {
    const later = read(text.slice(length), segments, index + 1);
    if (later !== undefined) return later + nanosecondsIn(text.slice(blanks.length, length), segment);
  }
  return undefined;
}

function nanosecondsIn(digits: string, field: Field): bigint {
  return isFraction(field) ? BigInt(digits.padEnd(9, '0')) : BigInt(digits) * field.unit.size;
}
