import { BACKSLASH, DOLLAR, DOUBLE_QUOTE, endOfVariable, LEFT_BRACE } from './characters.ts';
import { parseHeredoc } from './heredoc.ts';
import type { Lexer } from './lexer.ts';
import { parseNumber } from './numbers.ts';

/**
 * Reads the double-quoted string that opens at `start` as mere tokens, and fails if they are faulty. Puppet does so
 * before it parses any of them, so a string that never ends hides a bad expression inside it. Gives its end.
 */
export function skimString(lexer: Lexer, start: number): number {
  const { text } = lexer;
  let resumed = start;
  for (let at = start + 1; at < text.length; ) {
    const code = text.charCodeAt(at);
    if (code === DOUBLE_QUOTE) return at + 1;
    if (code !== DOLLAR) at += code === BACKSLASH ? 2 : 1;
    else if (text.charCodeAt(at + 1) === LEFT_BRACE) at = resumed = skimEmbedded(lexer, at);
    else at = resumed = endOfVariable(text, at + 1);
  }
  lexer.fail(resumed, `The string that opens on line ${lexer.lineOf(start)} is never closed`, 'End it with ".');
}

function skimEmbedded(lexer: Lexer, start: number): number {
  lexer.descend();
  lexer.resume('{', start + 2);
  for (let open = 1; ; ) {
    if (lexer.is('{')) open++;
    else if (lexer.is('}') && --open === 0) break;
    if (lexer.is('end')) lexer.unexpected(`'}' to close the '\${' on line ${lexer.lineOf(start)}`);
    else if (lexer.is('"')) lexer.resume('string', skimString(lexer, lexer.start));
    else if (lexer.is('@(')) parseHeredoc(lexer);
    else if (lexer.is('number')) parseNumber(lexer);
    else lexer.next();
  }
  lexer.depth--;
  return lexer.end;
}
