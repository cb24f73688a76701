import type { Dice } from './dice.ts';

const ODD_CHARACTERS = [...' \t\n\r\0\x1b\x7f\x85\xa0\u2028\ufeff\uffffé😀İß\u0301', '\r\n', '\ud800', '\udc00'];
const NUMBERS = ['0', '-1', '00', '64', '400', '99999', '2147483648', '9223372036854775808', '1e999', '9'.repeat(400)];
/** Enough to pass every limit on nesting, and to make work that grows too fast into a hang. */
const REPEATS = [2, 3, 40, 150, 500, 20_000];
const MAX_LENGTH = 200_000;

/** `text` after a few edits, which bring in the language's `tokens` and parts of `samples`. */
export function mutate(dice: Dice, text: string, tokens: readonly string[], samples: readonly string[]): string {
  let result = text;
  for (let edits = dice.pick([1, 1, 1, 2, 2, 3, 6]); edits > 0; edits--) {
    const start = dice.below(result.length + 1);
    const end = start + dice.pick([0, 0, 1, 1, 2, 3, dice.below(12), dice.below(result.length)]);
    const [before, part, after] = [result.slice(0, start), result.slice(start, end), result.slice(end)];
    const repeated = (piece: string): string => piece.slice(0, 24).repeat(dice.pick(REPEATS));
    result = dice.pick([
      () => before + after,
      () => before + dice.pick(tokens) + after,
      () => before + dice.pick(tokens) + part + after,
      () => before + dice.pick(tokens) + part + dice.pick(tokens) + after,
      () => before + dice.pick(ODD_CHARACTERS) + after,
      () => before + (part + after).replace(/\d+/, dice.pick(NUMBERS)),
      () => before + pieceOf(dice, dice.pick(samples)) + after,
      () => before + (dice.chance(0.05) ? repeated(dice.pick([part, dice.pick(tokens)])) : part + part) + after,
    ])();
  }
  return result.slice(0, MAX_LENGTH);
}

function pieceOf(dice: Dice, text: string): string {
  const start = dice.below(text.length);
  return text.slice(start, start + 1 + dice.below(40));
}
