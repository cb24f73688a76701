const KEYWORD_LIST = [
  'and',
  'attr',
  'case',
  'class',
  'default',
  'define',
  'else',
  'elsif',
  'false',
  'function',
  'if',
  'in',
  'inherits',
  'node',
  'or',
  'private',
  'true',
  'type',
  'undef',
  'unless',
] as const;

/** Longest first, so that the first match is the right one. */
const PUNCTUATION_LIST = [
  '<<|',
  '|>>',
  '<|',
  '|>',
  '<<',
  '>>',
  '<=',
  '>=',
  '<-',
  '<~',
  '->',
  '~>',
  '==',
  '=>',
  '=~',
  '!=',
  '!~',
  '+=',
  '+>',
  '-=',
  '@@',
  '@(',
  '<',
  '>',
  '=',
  '!',
  '+',
  '-',
  '*',
  '/',
  '%',
  '@',
  '|',
  '?',
  ':',
  ';',
  ',',
  '.',
  '(',
  ')',
  '[',
  ']',
  '{',
  '}',
  '"',
] as const;

type Keyword = (typeof KEYWORD_LIST)[number];
type Punctuation = (typeof PUNCTUATION_LIST)[number];

export type Token =
  | Keyword
  | Punctuation
  | 'name'
  /** A bare word that is not a valid name, such as `a-b`. It stands for a string. */
  | 'word'
  | 'type-name'
  | 'variable'
  | 'number'
  | 'string'
  | 'regexp'
  /** A `[` after white space, which starts an array and never an index. */
  | 'list-start'
  /** A `(` that is first on its line, which starts a group and never a call. */
  | 'group-start'
  | 'text'
  | '<%='
  /** The end of a `<%=` tag. Other tags leave no token. */
  | '%>'
  | 'end';

export const KEYWORDS: ReadonlyMap<string, Token> = new Map(KEYWORD_LIST.map((word) => [word, word]));

const punctuationByFirstCode: Punctuation[][] = Array.from({ length: 128 }, () => []);
for (const mark of PUNCTUATION_LIST) punctuationByFirstCode[mark.charCodeAt(0)].push(mark);

export function punctuationAt(text: string, at: number): Punctuation | undefined {
  const code = text.charCodeAt(at);
  if (code >= 128) return undefined;
  for (const mark of punctuationByFirstCode[code]) {
    if (mark.length === 1 || (mark.charCodeAt(1) === text.charCodeAt(at + 1) && text.startsWith(mark, at))) return mark;
  }
  return undefined;
}

/** The tokens that can begin a statement, or the `;` before one. */
export const STATEMENT_STARTS: ReadonlySet<Token> = new Set<Token>([
  ...KEYWORD_LIST.filter((word) => !['and', 'or', 'in', 'else', 'elsif', 'inherits'].includes(word)),
  ...(['(', '[', '{', '"', '@(', '@', '@@', '!', '-', '*', ';', '<%=', 'list-start', 'group-start'] as const),
  ...(['name', 'word', 'type-name', 'variable', 'number', 'string', 'regexp', 'text'] as const),
]);

/** After these tokens a `/` divides. After any other it may start a regular expression. */
export const OPERAND_ENDS: ReadonlySet<Token> = new Set<Token>([
  ')',
  ']',
  '|>',
  '|>>',
  'name',
  'word',
  'type-name',
  'variable',
  'number',
  'string',
  'regexp',
  'true',
  'false',
]);
