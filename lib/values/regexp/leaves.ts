import { createRequire } from 'node:module';
import { budget } from '../budget.ts';
import { ANCHORS, translateDirectly } from './direct.ts';
import { invalid, SHORTHANDS, unsupported } from './program.ts';
import type { Leaf } from './tree.ts';

const require = createRequire(import.meta.url);

const STEPS_TO_TRANSLATE = 4096;
/** Escapes that the library's dialect gives a meaning to, or refuses, and that Ruby reads as the letter. */
const PLAIN_LETTERS = 'ABEFGIJKLNOQRTUVXYZgijklmoqyz';
const SHORTHAND_IN_RANGE = /^\\[dhsw]-[^\]]|^-\\[dhsw]/i;
const WORD = '[\\p{Alpha}\\p{M}\\p{Nd}\\p{Pc}]';

let segmenter: Intl.Segmenter | undefined;

function leafOf(native: RegExp): Leaf {
  const sticky = new RegExp(native.source, `${native.flags.replace('g', '')}y`);
  return (text, at) => {
    sticky.lastIndex = at;
    return sticky.test(text) ? sticky.lastIndex : -1;
  };
}

export function literalLeaf(code: number, options: string): Leaf {
  if (options.includes('i')) return leafOf(new RegExp(`\\u{${code.toString(16)}}`, 'iu'));
  const length = code > 0xffff ? 2 : 1;
  return (text, at) => (text.codePointAt(at) === code ? at + length : -1);
}

export function anchorLeaf(anchor: string, options: string): Leaf {
  if (!/b/i.test(anchor) || options.includes('a')) return leafOf(new RegExp(ANCHORS[anchor], 'u'));
  const [afterWord, afterOther] = anchor === '\\b' ? '!=' : '=!';
  return leafOf(new RegExp(`(?<=${WORD})(?${afterWord}${WORD})|(?<!${WORD})(?${afterOther}${WORD})`, 'u'));
}

export const lineBreakLeaf: Leaf = leafOf(/\r\n|[\n-\r\x85\u2028\u2029]/u);

export function graphemeLeaf(text: string, at: number): number {
  segmenter ??= new Intl.Segmenter();
  budget.step((text.length - at) >> 4);
  const found = segmenter.segment(text.slice(at)).containing(0);
  return found ? at + found.segment.length : -1;
}

/** For `.`, a shorthand, a property or a bracket. */
export function setLeaf(set: string, options: string): Leaf {
  const flags = options.replace(/[^im]/g, '');
  const prefix = flags && `(?${flags})`;
  const direct = options.includes('u') ? undefined : translateDirectly(prefix + set);
  if (!direct) return translateSet(prefix, set, options);
  const ascii = leafOf(direct.native);
  if (!direct.asciiOnly || options.includes('a')) return ascii;
  let unicode: Leaf | undefined;
  return (text, at) => {
    if (at >= text.length || text.charCodeAt(at) < 0x80) return ascii(text, at);
    unicode ??= translateSet(prefix, set, options);
    return unicode(text, at);
  };
}

/** Goes through oniguruma-to-es, which knows Ruby's Unicode classes but is slow to load. */
function translateSet(prefix: string, set: string, options: string): Leaf {
  const { toRegExpDetails }: typeof import('oniguruma-to-es') = require('oniguruma-to-es');
  budget.step(STEPS_TO_TRANSLATE);
  const source = prefix + toLibraryDialect(set, options);
  try {
    // ES2024 is the newest syntax that Node 20 runs.
    const { pattern, flags } = toRegExpDetails(source, { target: 'ES2024' });
    return leafOf(new RegExp(pattern, flags));
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    return /^unsupported|not supported|requires target/i.test(reason) ? unsupported(reason) : invalid(reason);
  }
}

function toLibraryDialect(set: string, options: string): string {
  return set.replace(/\\.|\[:(\w+):\]|(?<=[^-\\]\w)-/gsu, (token, posix, offset) => {
    if (SHORTHAND_IN_RANGE.test(set.slice(offset, offset + 4))) invalid('a range must run between two characters');
    if (posix) {
      const members = posix === 'punct' ? '[\\p{P}$+<=>^`|~]' : token;
      return options.includes('a') ? `[${members}&&\\p{ASCII}]` : members;
    }
    const letter = token.slice(1);
    if (letter && PLAIN_LETTERS.includes(letter)) return letter;
    if (!/[dsw]/i.test(letter) || options.includes('u')) return token;
    const lower = letter.toLowerCase();
    return `[${lower === letter ? '' : '^'}${SHORTHANDS[lower]}]`;
  });
}
