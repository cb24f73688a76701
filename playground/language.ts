// Colours only. The server's parser says what is valid.
import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { tags } from '@lezer/highlight';

interface State {
  inCode: boolean;
  /** A string or comment that has not ended yet. */
  open?: Span;
}

interface Span {
  readonly start: string;
  /** Matches up to and including the end. */
  readonly rest: RegExp;
  readonly style: string;
}

const EPP_COMMENT: Span = { start: '<%#', rest: /^.*?%>/, style: 'comment' };
const SPANS: readonly Span[] = [
  { start: "'", rest: /^(?:[^'\\]|\\.)*'/, style: 'string' },
  { start: '"', rest: /^(?:[^"\\]|\\.)*"/, style: 'string' },
  { start: '/*', rest: /^.*?\*\//, style: 'comment' },
];
const WORDS: readonly [RegExp, string | null][] = [
  // As in Puppet, it hides a '%>' on its line.
  [/^#.*/, 'comment'],
  [/^\$(?:::)?\w+(?:::\w+)*/, 'variableName'],
  [/^(?:if|elsif|else|unless|case|and|or|in|default)\b/, 'keyword'],
  [/^(?:true|false|undef|0x[\da-f]+|\d+(?:\.\d+)?(?:e-?\d+)?)\b/, 'literal'],
  [/^[A-Z]\w*(?:::\w+)*/, 'typeName'],
  [/^\w+(?:::\w+)*/, null],
  [/^[=!]~\s*\/(?:[^/\\]|\\.)*\//, 'string'],
];

const RUBY_WORDS: typeof WORDS = [
  [/^#(?:(?!-?%>).)*/, 'comment'],
  [/^@\w+/, 'variableName'],
  [/^(?:if|elsif|else|unless|case|when|then|do|end|for|while|and|or|not|in)\b/, 'keyword'],
  [/^(?:true|false|nil|\d+(?:\.\d+)?)\b/, 'literal'],
  [/^[A-Z]\w*/, 'typeName'],
  [/^\w+/, null],
  [/^[=!]~\s*\/(?:[^/\\]|\\.)*\//, 'string'],
];

function spanToken(stream: StringStream, state: State, span: Span): string {
  state.open = stream.match(span.rest) ? undefined : span;
  if (state.open) stream.skipToEnd();
  return span.style;
}

function textToken(stream: StringStream, state: State): string | null {
  if (stream.match(EPP_COMMENT.start)) return spanToken(stream, state, EPP_COMMENT);
  if (stream.match(/^<%(?!%)[-=]?/)) {
    state.inCode = true;
    return 'meta';
  }
  stream.match(/^.[^<]*/s);
  return null;
}

function codeToken(stream: StringStream, state: State, hasTags: boolean, words: typeof WORDS): string | null {
  if (hasTags && stream.match(/^-?%>/)) {
    state.inCode = false;
    return 'meta';
  }
  const span = SPANS.find(({ start }) => stream.match(start));
  if (span) return spanToken(stream, state, span);
  const word = words.find(([pattern]) => stream.match(pattern));
  if (!word) stream.next();
  return word?.[1] ?? null;
}

const colours = HighlightStyle.define([
  { tag: tags.meta, color: 'var(--keyword)', fontWeight: '600' },
  { tag: tags.keyword, color: 'var(--keyword)' },
  { tag: tags.variableName, color: 'var(--accent)' },
  { tag: tags.string, color: 'var(--good)' },
  { tag: [tags.literal, tags.typeName], color: 'var(--literal)' },
  { tag: tags.comment, color: 'var(--muted)', fontStyle: 'italic' },
]);

function language(hasTags: boolean, words = WORDS): Extension {
  const parser = StreamLanguage.define<State>({
    startState: () => ({ inCode: !hasTags }),
    token(stream, state) {
      if (state.open) return spanToken(stream, state, state.open);
      return state.inCode ? codeToken(stream, state, hasTags, words) : textToken(stream, state);
    },
  });
  return [parser, syntaxHighlighting(colours)];
}

export const epp = language(true);
export const erb = language(true, RUBY_WORDS);
export const puppet = language(false);
