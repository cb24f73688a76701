import type { Heredoc } from './ast.ts';
import { endOfLine, isBlank } from './characters.ts';
import type { Lexer } from './lexer.ts';
import { readString } from './strings.ts';

const HEADER = /^([^:/\r\n]+)(?::[ \t]*([a-z][\w+]+)[ \t]*)?(?:\/([\w$]*)[ \t]*)?$/;
const ALL_ESCAPES = 'trnsuL$';

/** Parses from `@(`. The text starts on the next line, or after the previous heredoc of this line. */
export function parseHeredoc(lexer: Lexer): Heredoc {
  const { text, start } = lexer;
  const close = text.indexOf(')', start);
  if (close < 0) lexer.fail(start, "This '@(' is never closed", "End the heredoc's tag with ')'.");
  const { tag, syntax, escapes, interpolates } = readHeader(lexer, close);
  const from = lexer.afterHeredocs || endOfLine(text, close) + 1;
  const { limit, margin, after } = findEnd(lexer, from, tag);
  lexer.afterHeredocs = 0;
  const strays = lexer.strayBackslashes.size;
  const outerMargin = lexer.margin;
  lexer.margin = margin;
  const content = readString(lexer, from, from, { escapes, interpolates, limit });
  lexer.margin = outerMargin;
  // What is a warning in any other string makes Puppet fail here.
  if (lexer.strayBackslashes.size > strays) {
    lexer.fail([...lexer.strayBackslashes][strays], 'This backslash starts no valid escape', 'Double it to keep it.');
  }
  const end = close + 1;
  lexer.afterHeredocs = after;
  lexer.resume('string', end);
  return { kind: 'heredoc', start, end, at: start, syntax, text: content };
}

function readHeader(
  lexer: Lexer,
  close: number,
): { tag: string; syntax: string; escapes: string; interpolates: boolean } {
  const match = HEADER.exec(lexer.text.slice(lexer.start + 2, close));
  if (!match) lexer.fail(close, "This heredoc's tag is malformed", 'Write @(TAG), @("TAG") or @(TAG:syntax/escapes).');
  const written = match[1].trim();
  const interpolates = written.length > 1 && written.startsWith('"') && written.endsWith('"');
  const tag = interpolates ? written.slice(1, -1).trim() : written;
  if (!tag) lexer.fail(lexer.start, "This heredoc's tag is empty");
  const escapes = match[3] === undefined ? '' : readEscapes(lexer, match[3] || ALL_ESCAPES);
  return { tag, syntax: match[2] ?? '', escapes, interpolates };
}

function readEscapes(lexer: Lexer, letters: string): string {
  if (new Set(letters).size < letters.length) lexer.fail(lexer.start, 'This heredoc names an escape twice');
  for (const letter of letters) {
    if (!ALL_ESCAPES.includes(letter)) {
      lexer.fail(lexer.start, `'${letter}' is not a heredoc escape`, 'Choose from t, r, n, s, u, L and $.');
    }
  }
  return `\\${letters.replace('L', '\n')}`;
}

/** Finds the line that ends with the tag. A `|` before the tag sets the margin, and a `-` drops the last line break. */
function findEnd(lexer: Lexer, from: number, tag: string): { limit: number; margin: string; after: number } {
  const { text } = lexer;
  for (let lineStart = from; lineStart < text.length; ) {
    const after = endOfLine(text, lineStart) + 1;
    const line = text.slice(lineStart, after).trimEnd();
    if (line.endsWith(tag)) {
      let at = skipBlanksBack(line, line.length - tag.length);
      const trims = line[at - 1] === '-';
      if (trims) at = skipBlanksBack(line, at - 1);
      const margin = line[at - 1] === '|' ? line.slice(skipBlanksBack(line, at - 1), at - 1) : '';
      const lineBreak = text[lineStart - 2] === '\r' ? 2 : 1;
      return { limit: trims ? Math.max(from, lineStart - lineBreak) : lineStart, margin, after };
    }
    lineStart = after;
  }
  lexer.fail(
    Math.min(from, text.length),
    'This heredoc is never closed',
    'End it with a line that holds only its tag.',
  );
}

function skipBlanksBack(line: string, from: number): number {
  let at = from;
  while (isBlank(line.charCodeAt(at - 1))) at--;
  return at;
}
