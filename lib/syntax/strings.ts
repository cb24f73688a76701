import type { Embedded, Interpolation, Node, StringLiteral } from './ast.ts';
import { BACKSLASH, DOLLAR, DOUBLE_QUOTE, endOfVariable, LEFT_BRACE, NEWLINE } from './characters.ts';
import { EppError } from './diagnostic.ts';
import { parseAssignment } from './expressions.ts';
import type { Lexer } from './lexer.ts';
import { skimString } from './skim.ts';
import { KEYWORDS } from './tokens.ts';

export interface StringRules {
  /** The characters that have a meaning after a backslash. A newline among them joins lines. */
  readonly escapes: string;
  readonly interpolates: boolean;
  /** Where the text ends. Without it, the text ends at a double quote. */
  readonly limit: number | undefined;
}

const DOUBLE_QUOTED: StringRules = { escapes: '\\$\'"rntsu\n', interpolates: true, limit: undefined };
const ESCAPED: Readonly<Record<string, string>> = { r: '\r', n: '\n', t: '\t', s: ' ', '\n': '' };
const UNICODE_ESCAPE = /([\da-f]{4})|\{([\da-f]{1,6})\}/iy;

export function parseDoubleQuoted(lexer: Lexer): Node {
  const { start, mode, afterHeredocs, depth } = lexer;
  const outermost = !lexer.inString;
  lexer.inString = true;
  let node: Node;
  try {
    node = readString(lexer, start, lexer.end, DOUBLE_QUOTED);
  } catch (error) {
    if (outermost && error instanceof EppError && error.code === 'syntax') {
      Object.assign(lexer, { mode, afterHeredocs, depth });
      skimString(lexer, start);
    }
    throw error;
  }
  lexer.inString = !outermost;
  lexer.resume('string', node.end);
  return node;
}

/** Reads the string that opens at `start` and whose content begins at `from`. The caller puts the lexer after it. */
export function readString(
  lexer: Lexer,
  start: number,
  from: number,
  rules: StringRules,
): StringLiteral | Interpolation {
  const { text, margin } = lexer;
  const { limit = text.length } = rules;
  const quoted = rules.limit === undefined;
  const skipMargin = (at: number): number => (text.startsWith(margin, at) ? Math.min(at + margin.length, limit) : at);
  const parts: (StringLiteral | Embedded)[] = [];
  let at = quoted ? from : skipMargin(from);
  let partStart = start;
  let copied = at;
  let value = '';
  while (at < limit) {
    const code = text.charCodeAt(at);
    if (code === DOUBLE_QUOTE && quoted) break;
    if (code === BACKSLASH && at + 1 < limit) {
      const escaped = readEscape(lexer, at, rules.escapes);
      if (escaped) {
        value += text.slice(copied, at) + escaped.value;
        at = copied = text.charCodeAt(escaped.end - 1) === NEWLINE ? skipMargin(escaped.end) : escaped.end;
      } else {
        if (quoted || rules.escapes.includes(text[at + 1])) lexer.strayBackslashes.add(at);
        at++;
      }
    } else if (code === DOLLAR && rules.interpolates) {
      const embedded = readEmbedded(lexer, at);
      if (embedded) {
        if (embedded.end > limit) lexer.fail(at, "This '${' is not closed before the heredoc ends");
        value += text.slice(copied, at);
        parts.push({ kind: 'string', start: partStart, end: at, at: partStart, value }, embedded);
        value = '';
        at = copied = partStart = embedded.end;
      } else at++;
    } else if (code === NEWLINE && margin) {
      value += text.slice(copied, at + 1);
      at = copied = skipMargin(at + 1);
    } else at++;
  }
  if (quoted && at >= limit) lexer.fail(start, 'This string is never closed', 'End it with ".');
  const end = quoted ? at + 1 : limit;
  value += text.slice(copied, at);
  const last: StringLiteral = { kind: 'string', start: partStart, end, at: partStart, value };
  if (parts.length === 0) return last;
  parts.push(last);
  return { kind: 'interpolation', start, end, at: start, parts };
}

/** Undefined when the backslash stands for itself. */
function readEscape(lexer: Lexer, at: number, escapes: string): { value: string; end: number } | undefined {
  const { text } = lexer;
  const end = text.startsWith('\r\n', at + 1) ? at + 3 : at + 2;
  const letter = text[end - 1];
  if (!escapes.includes(letter)) return undefined;
  if (letter !== 'u') return { value: ESCAPED[letter] ?? letter, end };
  UNICODE_ESCAPE.lastIndex = end;
  const match = UNICODE_ESCAPE.exec(text);
  if (!match) return undefined;
  const code = Number.parseInt(match[1] ?? match[2], 16);
  if (code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) lexer.fail(at, 'This escape names no Unicode character');
  return { value: String.fromCodePoint(code), end: end + match[0].length };
}

/** Undefined when the `$` stands for itself. */
function readEmbedded(lexer: Lexer, start: number): Embedded | undefined {
  const { text } = lexer;
  if (text.charCodeAt(start + 1) !== LEFT_BRACE) {
    const end = endOfVariable(text, start + 1);
    if (end === start + 1) return undefined;
    const expression: Node = { kind: 'variable', start, end, at: start, name: text.slice(start + 1, end) };
    return { kind: 'embedded', start, end, at: start, expression };
  }
  lexer.resume('{', start + 2);
  if (startsWithBareVariable(lexer)) {
    // A Boolean here parses, but does not validate, just like a reserved word.
    lexer.token = lexer.is('true') || lexer.is('false') ? 'private' : 'variable';
  }
  const expression = parseAssignment(lexer);
  if (!lexer.is('}')) lexer.unexpected("'}' to close the '${'");
  return { kind: 'embedded', start, end: lexer.end, at: start, expression };
}

/** A variable needs no `$` when it is alone in the braces, or is indexed, or receives a call. */
function startsWithBareVariable(lexer: Lexer): boolean {
  const { token } = lexer;
  if (token !== 'name' && token !== 'word' && token !== 'number' && !KEYWORDS.has(token)) return false;
  const following = lexer.peek();
  return following === '}' || following === '[' || following === '.';
}
