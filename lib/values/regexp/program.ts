import { fail } from '../../syntax/diagnostic.ts';

/** A Ruby pattern made ready to run on JavaScript's engine. */
export interface Program {
  /** Has the `g` flag, so a search starts at `lastIndex`. */
  readonly native: RegExp;
  /** An upper bound on the steps of one search in a text of this length. */
  readonly cost: (length: number) => number;
  /** Right only for ASCII text, because of word boundaries, case folding or POSIX classes. */
  readonly asciiOnly: boolean;
  /**
   * Right only about whether there is a match. JavaScript refuses a turn of a repetition that matches nothing, and
   * clears the groups inside on each turn; Ruby does neither.
   */
  readonly verdictOnly: boolean;
}

/** The whole match and then the groups, as `RegExp.exec` gives them. */
export interface Match extends ReadonlyArray<string | undefined> {
  readonly 0: string;
  readonly index: number;
  readonly input: string;
  readonly groups?: Readonly<Record<string, string | undefined>> | undefined;
}

export function invalid(reason: string): never {
  return fail('invalid-regexp', `The regular expression is not valid: ${reason}`);
}

export function unsupported(reason: string): never {
  return fail('unsupported', `This regular expression is not supported: ${reason}`);
}

/** Ruby's shorthand classes are ASCII. These are the insides of a bracket, in syntax that both dialects share. */
export const SHORTHANDS: Readonly<Record<string, string>> = {
  d: '0-9',
  h: '0-9a-fA-F',
  s: '\\t-\\r ',
  w: '0-9a-zA-Z_',
};
