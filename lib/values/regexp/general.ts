import { createRequire } from 'node:module';
import { fail } from '../../syntax/diagnostic.ts';
import { translateDirectly } from './direct.ts';
import { type Program, SHORTHANDS, unsupported } from './program.ts';

const require = createRequire(import.meta.url);

/** Escapes that the library's dialect gives a meaning to, or refuses, and that Ruby reads as the letter. */
const PLAIN_LETTERS = 'EFIJLNOQTUVYijlmoqy';
/** What the library says when the pattern is sound but it can't be translated. */
const BEYOND_LIBRARY = /^unsupported|not supported|requires target|emulat|recursi|can't be case|option "\(\?[adu]/i;
const QUANTIFIED_ANCHOR = /(?:[$^]|\\[AzZbB])[*+?{]/;
const VARIABLE_LOOKBEHIND = /\(\?<[=!](?:\\.|\[(?:\\.|[^\]\\])*\]|[^()[\\])*?(?:[*+?]|\{(\d*),(?!\1\})\d*\})/sy;
const SHORTHAND_IN_RANGE = /\\[dhsw]-[^\]]|(?<=[^-\\]\w-)\\[dhsw]/iy;

/** Translates any pattern through oniguruma-to-es, which is slow to load. */
export function translateGenerally(source: string): Program {
  const { toRegExpDetails, EmulatedRegExp }: typeof import('oniguruma-to-es') = require('oniguruma-to-es');
  const pattern = toLibraryDialect(source);
  try {
    // ES2024 is the newest syntax that Node 20 runs.
    const details = toRegExpDetails(pattern, { global: true, target: 'ES2024' });
    // Node 20 gets a repeated `[^]` wrong under the `v` flag.
    const translated = details.pattern.replaceAll('[^]', '[\\s\\S]');
    const native = details.options
      ? new EmulatedRegExp(translated, details.flags, details.options)
      : new RegExp(translated, details.flags);
    const emptyTurns = translateDirectly(outline(source))?.emptyTurns ?? false;
    return { native, emptyTurns, cost: () => Number.POSITIVE_INFINITY, asciiOnly: false, forgettable: [] };
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    if (BEYOND_LIBRARY.test(reason) && !/lookbehind/i.test(reason)) unsupported(reason);
    if (reason.startsWith('Quantifier') && QUANTIFIED_ANCHOR.test(source)) unsupported('it repeats an anchor');
    return invalid(reason);
  }
}

function invalid(reason: string): never {
  return fail('invalid-regexp', `The regular expression is not valid: ${reason}`);
}

/** Refuses what the library lets pass and Ruby does not. */
function checkAt(source: string, offset: number, inBrackets: boolean): void {
  const fault = inBrackets ? SHORTHAND_IN_RANGE : VARIABLE_LOOKBEHIND;
  fault.lastIndex = offset;
  if (!fault.test(source)) return;
  invalid(inBrackets ? 'a range must run between two single characters' : 'a lookbehind must have a fixed length');
}

/** A pattern that repeats in the same way, with the rarer constructs swapped for common ones. */
function outline(source: string): string {
  return source.replace(
    /(\\[pP]\{[^}]*\}|\\[1-9DHSW]|[^\0-\x7f])|\\.|(\(\?<[=!])|(\(\?<\w+>)|(\(\?>)|([*+?])\+/gsu,
    (token, character, lookbehind, named, atomic, possessive) => {
      if (character) return 'a';
      if (lookbehind) return '(?=';
      if (named) return '(';
      return atomic ? '(?:' : (possessive ?? token);
    },
  );
}

/** Rewrites what the library would read differently from Ruby. */
function toLibraryDialect(source: string): string {
  let brackets = 0;
  // For each open group, the number of option groups that end with it.
  const optionGroups = [0];
  const closeOptions = (): string => ')'.repeat(optionGroups.pop() ?? 0);
  const rewritten = source.replace(
    /\\.|\[:punct:\]|\(\?#[^)]*\)|\(\?[imx-]+\)|\(\?[~(]|\[\^?\]?|[\]()]/gsu,
    (token, offset) => {
      checkAt(source, offset, brackets > 0);
      if (token[0] === '\\') return rewriteEscape(token);
      if (token === '[:punct:]') return brackets > 0 ? '[\\p{P}$+<=>^`|~]' : token;
      if (token[0] === '[') brackets++;
      else if (token === ']') brackets = Math.max(0, brackets - 1);
      else if (brackets > 0 || token.startsWith('(?#')) return token;
      else if (token === '(?~') unsupported('it uses the absence operator (?~…)');
      else if (token === '(?(') unsupported('it uses a conditional (?(…)…)');
      else if (token === '(') optionGroups.push(0);
      else if (token === ')') return closeOptions() + token;
      else {
        optionGroups[optionGroups.length - 1]++;
        return `${token.slice(0, -1)}:`;
      }
      return token;
    },
  );
  const closing = closeOptions();
  // A comment at the very end would swallow the closing brackets.
  return rewritten + (closing && /\(\?[im]*x[^#]*#/.test(source) ? '\n' : '') + closing;
}

function rewriteEscape(token: string): string {
  const letter = token.slice(1);
  if (PLAIN_LETTERS.includes(letter)) return letter;
  if (!/[dsw]/i.test(letter)) return token;
  const lower = letter.toLowerCase();
  return `[${lower === letter ? '' : '^'}${SHORTHANDS[lower]}]`;
}
