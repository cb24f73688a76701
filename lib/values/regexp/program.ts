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
   * Repeats something that can match nothing, where Ruby takes the empty turn and JavaScript refuses it. The two
   * agree on whether there is a match, but not on its extent or its groups.
   */
  readonly emptyTurns: boolean;
  /** Groups that JavaScript clears on each turn of a repetition around them, and Ruby keeps. */
  readonly forgettable: readonly ForgettableGroup[];
}

export interface ForgettableGroup {
  readonly number: number;
  /** JavaScript source for what the group holds. */
  readonly source: string;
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
