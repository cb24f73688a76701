import { readBigInt } from '../../../values/numbers.ts';

/** The whole number that a text begins with, or 0. */
export function leadingInteger(text: string): bigint {
  return readBigInt(/^\s*([+-]?\d+(?:_\d+)*)/.exec(text)?.[1].replaceAll('_', '') ?? '0');
}
