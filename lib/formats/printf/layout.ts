import { budget } from '../../values/budget.ts';
import { characterCount, sliceCharacters } from '../../values/characters.ts';

/** One `%` directive, as read from a format. */
export interface Directive {
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
  readonly letter: string;
}

/** Pads with spaces to the directive's width. */
export function pad(text: string, { flags, width }: Directive): string {
  if (width === 0) return text;
  budget.reserveText(width);
  const padding = ' '.repeat(Math.max(0, width - characterCount(text)));
  return flags.includes('-') ? text + padding : padding + text;
}

/** Cuts to the directive's precision, then pads. */
export function fitText(text: string, directive: Directive): string {
  return pad(directive.precision === undefined ? text : sliceCharacters(text, 0, directive.precision), directive);
}

export function signOf(negative: boolean, { flags }: Directive): string {
  if (negative) return '-';
  if (flags.includes('+')) return '+';
  return flags.includes(' ') ? ' ' : '';
}

/** Pads a number to the directive's width: under the `0` flag, with `filler` between its prefix and its digits. */
export function padNumber(prefix: string, digits: string, directive: Directive, filler = '0'): string {
  const { flags, width } = directive;
  if (!flags.includes('0') || flags.includes('-')) return pad(prefix + digits, directive);
  budget.reserveText(width);
  return prefix + digits.padStart(width - prefix.length, filler);
}
