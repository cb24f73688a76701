import { Output } from './output.ts';

export const INDENT = Symbol('indent');
export const DEDENT = Symbol('dedent');
export const BREAK = Symbol('break');

type Instruction = typeof INDENT | typeof DEDENT | typeof BREAK;
type Plain = string | Instruction | readonly Plain[];

/**
 * An atom, an instruction, or a parenthesised list. An `early` item is laid out before the rest and then counts as an
 * atom. Indentation that it leaves open shifts the whole dump.
 */
export type Item = string | Instruction | readonly Item[] | { readonly early: Item };

// Puppet tests every line of an atom, not just its ends, for whether a space belongs next to it.
const NO_SPACE_BEFORE = /(?:^|\n)[ \t-\r]/;
const NO_SPACE_AFTER = /[ \t-\r(](?:\n|$)/;

export function layOut(root: Item): string {
  let depth = 0;

  function settle(item: Item): Plain {
    if (typeof item !== 'object') return item;
    return 'early' in item ? textOf(item.early) : item.map(settle);
  }

  function textOf(item: Item): string {
    const output = new Output();
    write(output, settle(item), false);
    return output.text;
  }

  /** Returns whether a space may follow. */
  function write(output: Output, item: Plain, spaced: boolean): boolean {
    if (typeof item === 'string') {
      output.add(spaced && !NO_SPACE_BEFORE.test(item) ? ` ${item}` : item);
      return !NO_SPACE_AFTER.test(item);
    }
    if (item === BREAK) {
      output.add(`\n${'  '.repeat(depth)}`);
      return false;
    }
    if (typeof item === 'symbol') {
      depth += item === INDENT ? 1 : -1;
      return spaced;
    }
    output.add(spaced ? ' (' : '(');
    let spaceNext = false;
    for (const part of item) spaceNext = write(output, part, spaceNext);
    output.add(')');
    return true;
  }

  return textOf(root);
}
