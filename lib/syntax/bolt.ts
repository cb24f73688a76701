import { EppError } from './diagnostic.ts';

export const BOLT_HINT = "Plans and 'apply' blocks are not part of Puppet's own language. Run this code with Bolt.";

/** Parses what looks like Bolt's syntax. To Puppet that is a plain syntax error, so only the hint changes. */
export function hintingAtBolt<Result>(parse: () => Result): Result {
  try {
    return parse();
  } catch (error) {
    if (!(error instanceof EppError) || error.code !== 'syntax') throw error;
    throw new EppError(error.code, error.message, { hint: BOLT_HINT, place: error.place });
  }
}
