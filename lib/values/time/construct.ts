// Times from the arguments of `Timestamp()` and `Timespan()`, which are also what their types take as bounds.

import { fail } from '../../syntax/diagnostic.ts';
import { Hash } from '../hash.ts';
import { isInteger, isNumeric } from '../numbers.ts';
import { describeKind } from '../text.ts';
import { isList, type List, type Value } from '../value.ts';
import { currentTime } from './clock.ts';
import { parseTimespan } from './parse-timespan.ts';
import { parseTimestamp } from './parse-timestamp.ts';
import { DAY, HOUR, MICROSECOND, MILLISECOND, MINUTE, SECOND } from './units.ts';
import { nanosecondsIn, Timespan, Timestamp } from './values.ts';

export const TIMESPAN_FIELDS: Readonly<Record<string, bigint>> = {
  days: DAY,
  hours: HOUR,
  minutes: MINUTE,
  seconds: SECOND,
  milliseconds: MILLISECOND,
  microseconds: MICROSECOND,
  nanoseconds: 1n,
};

export const TIMESTAMP_PARAMETERS: readonly string[] = ['string', 'format', 'timezone'];

export function makeTimestamp(args: List): Timestamp {
  if (args.length === 0) return new Timestamp(currentTime());
  const [first] = args;
  if (args.length === 1 && isNumeric(first)) return new Timestamp(nanosecondsIn(first));
  const [text, format, zone] = args.length === 1 && first instanceof Hash ? named(first, TIMESTAMP_PARAMETERS) : args;
  if (!isText(text, 1)) {
    refuse('A Timestamp is made from a number of seconds, or a String with an optional format and time zone', text);
  }
  if (zone !== undefined && !isText(zone, 1)) refuse('A time zone must be a String that is not empty', zone);
  const formats = formatsIn(format);
  return new Timestamp(parseTimestamp(text, typeof format === 'string' ? format : formats, zone));
}

export function makeTimespan(args: List): Timespan {
  const [first] = args;
  if (args.length >= 4) return new Timespan(sumOfFields(args));
  if (args.length === 1 && isNumeric(first)) return new Timespan(nanosecondsIn(first));
  if (args.length > 1 || !(first instanceof Hash)) return readTimespan(args);
  if (first.has('string')) return readTimespan(named(first, ['string', 'format']));
  const [negative = false, ...fields] = named(first, ['negative', ...Object.keys(TIMESPAN_FIELDS)]);
  if (typeof negative !== 'boolean') refuse("A Timespan's 'negative' must be true or false", negative);
  return new Timespan(negative ? -sumOfFields(fields) : sumOfFields(fields));
}

type Arguments = readonly (Value | undefined)[];

function readTimespan([text, format, extra]: Arguments): Timespan {
  if (!isText(text, 1) || extra !== undefined) {
    fail(
      'bad-conversion',
      'A Timespan is made from a number of seconds, a String with an optional format, or its parts',
      'Give the parts as a Hash, like { hours => 2 }, or as days, hours, minutes and seconds.',
    );
  }
  return new Timespan(parseTimespan(text, formatsIn(format)));
}

function sumOfFields(counts: Arguments): bigint {
  return Object.entries(TIMESPAN_FIELDS).reduce((sum, [name, size], index) => {
    const count = counts[index] === undefined ? 0 : counts[index];
    return isInteger(count) ? sum + BigInt(count) * size : refuse(`A Timespan's ${name} must be an Integer`, count);
  }, 0n);
}

function named(hash: Hash, names: readonly string[]): Arguments {
  if (hash.entries().some(([key]) => typeof key !== 'string' || !names.includes(key))) {
    fail('bad-conversion', `A Hash that describes this time takes only the keys ${names.join(', ')}`);
  }
  return names.map((name) => hash.get(name));
}

function formatsIn(format: Value | undefined): readonly string[] | undefined {
  if (format === undefined) return undefined;
  const formats = isList(format) ? format : [format];
  if (formats.length > 0 && formats.every((each) => isText(each, 2))) return formats;
  return refuse('A time format must be a String of at least 2 characters, or an Array of one or more', format);
}

function isText(value: Value | undefined, leastLength: number): value is string {
  return typeof value === 'string' && value.length >= leastLength;
}

function refuse(rule: string, given: Value | undefined): never {
  return fail(
    'bad-conversion',
    `${rule}, but was given ${given === '' ? 'an empty String' : describeKind(given ?? null)}`,
  );
}
