// Hints for the syntax errors that habits from ERB cause. Only the hint changes: the verdict and place stay Puppet's.
import { endOfLine } from './characters.ts';
import { EppError } from './diagnostic.ts';
import type { Lexer } from './lexer.ts';
import type { Source } from './source.ts';

export const END_HINT = "EPP has no 'end'. Open a block with '{', and close it with '<% } %>'.";

/** How far back from an error its tag is looked for. */
const REACH = 1000;

/** How to mend the `#` comment at `hash`, which hides a `%>`. */
export function hiddenCloserHint(source: Source, hash: number): string {
  const { line } = source.position(hash);
  const before = source.text.slice(Math.max(0, hash - REACH), hash);
  const cause = `The '#' on line ${line} hides the rest of its line, '%>' too.`;
  if (before.endsWith('<%-')) return `${cause} Write '<%#-' in place of '<%-#'.`;
  if (/<%-?[ \t]*$/.test(before)) return `${cause} Start a comment tag with '<%#', with no space.`;
  return `${cause} Move the comment to a tag of its own: '<%# … %>'.`;
}

export function withErbHint(error: unknown, lexer: Lexer): unknown {
  if (!(error instanceof EppError) || error.code !== 'syntax' || !error.place) return error;
  const { offset } = error.place;
  const hint = commentHint(lexer, offset) ?? rubyHint(lexer, offset);
  return hint ? new EppError(error.code, error.message, { hint, place: error.place }) : error;
}

/** A comment is to blame while its tag is still open, since all up to the error was then read as code. */
function commentHint({ source, text, hiddenClosers }: Lexer, offset: number): string | undefined {
  let blamed: number | undefined;
  let until = offset;
  for (const hash of [...hiddenClosers].reverse()) {
    if (hash > offset) continue;
    if (text.slice(endOfLine(text, hash), until).includes('%>')) break;
    blamed = until = hash;
  }
  return blamed === undefined ? undefined : hiddenCloserHint(source, blamed);
}

function rubyHint({ source, text, token }: Lexer, offset: number): string | undefined {
  if (offset === text.length) return token === 'end' && /<%-?\s*end\s*-?%>/.test(text) ? END_HINT : undefined;
  const before = text.slice(Math.max(0, offset - REACH), offset);
  const after = text.slice(offset, offset + REACH);
  const code = before.slice(Math.max(0, before.lastIndexOf('<%')));
  // Puppet reads '@' as the mark of a virtual resource, so it may go on past the name before it gives up.
  const variable = /^@([a-z_]\w*)/.exec(after) ?? /@([a-z_]\w*)(?:\.\w+\??)*\s*(?:\{\s*)?(?:-?%>)?$/.exec(code);
  if (variable) {
    const name = source.secret ? 'name' : variable[1];
    return `A variable starts with '$' in EPP: write $${name} in place of @${name}.`;
  }
  if (after.startsWith('|')) return pipeHint(code, after);
  if (/^<%-?\s*$/.test(code) && /^else\s*-?%>/.test(after)) return "Write '<% } else { %>'.";
  if (/^<%-?\s*(?:if|unless)\s[^{}]*%>$/.test(code)) {
    return "Open the block with '{' before the '%>', and close it with '<% } %>', not 'end'.";
  }
  return undefined;
}

function pipeHint(code: string, after: string): string | undefined {
  if (/(?:\sdo|\{)\s*$/.test(code)) {
    return "A block's parameters come before its brace, with no 'do' or 'end': '<% $list.each |$item| { %> … <% } %>'.";
  }
  if (/^<%[^|]*\$\w[^|]*$/.test(code) && /^\|\s*-?%>/.test(after)) {
    return "A parameter list has a '|' at each end: '<%- | String $name | -%>'.";
  }
  return undefined;
}
