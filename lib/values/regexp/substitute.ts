import { fail } from '../../syntax/diagnostic.ts';
import { budget } from '../budget.ts';
import type { Hash } from '../hash.ts';
import { toText } from '../text.ts';
import type { Match } from './program.ts';
import type { Regexp } from './regexp.ts';

const REFERENCE = /\\(?:[\d&`'+\\]|k<[^>]*>?)/g;

/** Ruby's `sub` and `gsub`. A hash gives the replacement for each matched text. */
export function substitute(text: string, pattern: Regexp, replacement: string | Hash, everywhere: boolean): string {
  let result = '';
  let start = 0;
  for (const found of pattern.findAll(text, everywhere ? undefined : 1)) {
    const inserted =
      typeof replacement === 'string' ? expand(replacement, found) : toText(replacement.get(found[0]) ?? '');
    result = budget.text(result + text.slice(start, found.index) + inserted);
    start = found.index + found[0].length;
  }
  return budget.text(result + text.slice(start));
}

function expand(replacement: string, found: Match): string {
  if (!replacement.includes('\\')) return replacement;
  let length = 0;
  return replacement.replace(REFERENCE, (reference) => {
    const text = resolve(reference, found);
    length += text.length;
    budget.step();
    budget.reserveText(length);
    return text;
  });
}

function resolve(reference: string, found: Match): string {
  switch (reference[1]) {
    case '\\':
      return '\\';
    case '0':
    case '&':
      return found[0];
    case '`':
      return found.input.slice(0, found.index);
    case "'":
      return found.input.slice(found.index + found[0].length);
    case '+':
      return found.findLast((group, number) => number > 0 && group !== undefined) ?? '';
    case 'k': {
      const name = reference.slice(3, -1);
      if (reference.endsWith('>') && found.groups && name in found.groups) return found.groups[name] ?? '';
      return fail('invalid-regexp', 'The replacement has a \\k<name> that names no group of the pattern');
    }
    default:
      // Once a pattern has named groups, Ruby ignores numbers in a replacement.
      return found.groups ? '' : (found[Number(reference[1])] ?? '');
  }
}
