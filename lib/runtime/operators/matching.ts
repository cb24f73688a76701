import { fail } from '../../syntax/diagnostic.ts';
import { PuppetType } from '../../types/type.ts';
import { Binary } from '../../values/binary.ts';
import { budget } from '../../values/budget.ts';
import { lowerCase } from '../../values/characters.ts';
import { equals } from '../../values/equality.ts';
import { Hash } from '../../values/hash.ts';
import { indexFor } from '../../values/list-index.ts';
import { Regexp } from '../../values/regexp/regexp.ts';
import { DEFAULT, RichValue } from '../../values/rich.ts';
import { SemVer } from '../../values/semver.ts';
import { describeKind } from '../../values/text.ts';
import { isList, isPrimitive, type List, type Value } from '../../values/value.ts';

/** Takes the groups of a successful match. Undefined when nothing would read them. */
export type MatchRecorder = { match: List | undefined } | undefined;

function search(pattern: Regexp, value: Value, recorder: MatchRecorder): boolean {
  if (typeof value !== 'string') return false;
  if (!recorder) return pattern.test(value);
  const groups = pattern.match(value);
  if (groups) recorder.match = groups;
  return groups !== undefined;
}

/** `=~` */
export function matches(value: Value, pattern: Value, recorder: MatchRecorder): boolean {
  if (pattern instanceof PuppetType) return pattern.isInstance(value);
  if (pattern instanceof RichValue && pattern.includes) return pattern.includes(value);
  const regexp = typeof pattern === 'string' ? Regexp.of(pattern) : pattern;
  if (!(regexp instanceof Regexp)) {
    fail(
      'wrong-operand',
      `The right side of a match must be a Regexp, a String or a type, not ${describeKind(pattern)}`,
    );
  }
  if (typeof value !== 'string') {
    fail('wrong-operand', `Only a String can be matched with a regular expression, not ${describeKind(value)}`);
  }
  return search(regexp, value, recorder);
}

/** `in` */
export function contains(needle: Value, haystack: Value, recorder: MatchRecorder): boolean {
  if (typeof haystack === 'string') {
    if (needle instanceof Regexp) return search(needle, haystack, recorder);
    budget.step(haystack.length >> 6);
    return typeof needle === 'string' && lowerCase(haystack).includes(lowerCase(needle));
  }
  if (haystack instanceof Binary) return haystack.holds(needle);
  if (haystack instanceof RichValue) return haystack.includes?.(needle) ?? false;
  const items = haystack instanceof Hash ? haystack.keys() : haystack;
  if (!isList(items)) return false;
  const index = isPrimitive(needle) && indexFor(items);
  if (index) return index.hasIgnoringCase(needle);
  budget.step(items.length >> 2);
  if (needle instanceof Regexp) return items.some((item) => search(needle, item, recorder));
  if (needle instanceof PuppetType) return items.some((item) => needle.isInstance(item));
  // For these two, each element is a pattern, as an option of a `case` is.
  if (typeof needle === 'string' || needle instanceof SemVer) {
    return items.some((item) => matchesOption(needle, item, recorder));
  }
  return items.some((item) => equals(item, needle));
}

/** An option of a `case` or a selector. Arrays and hashes match part by part. */
export function matchesOption(value: Value, option: Value, recorder: MatchRecorder): boolean {
  if (typeof option !== 'object' || option === null) return equals(value, option);
  if (option === DEFAULT) return true;
  if (option instanceof Regexp) return search(option, value, recorder);
  if (option instanceof PuppetType) return option.isInstance(value);
  if (option instanceof SemVer) return option.matches(value);
  if (option instanceof RichValue && option.includes) return option.includes(value);
  budget.step();
  if (isList(option)) {
    if (!isList(value) || value.length !== option.length) return false;
    return option.every((part, index) => matchesOption(value[index], part, recorder));
  }
  if (option instanceof Hash) {
    if (!(value instanceof Hash)) return false;
    return option.entries().every(([key, part]) => matchesOption(value.get(key) ?? null, part, recorder));
  }
  return equals(value, option);
}
