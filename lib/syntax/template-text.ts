import { EQUALS, HASH, MINUS, NEWLINE, PERCENT, RETURN, SPACE, TAB } from './characters.ts';
import { syntaxError } from './errors.ts';
import type { Source } from './source.ts';

export interface TemplateText {
  readonly text: string;
  /** Where the tag that ends the text starts, or the end of the source. */
  readonly end: number;
  /** Where that tag's code starts. */
  readonly next: number;
  readonly tag: 'code' | 'expression' | 'none';
  /** Whether the text is a statement. An empty one is only at the end of the source, after trimming. */
  readonly kept: boolean;
}

/** Reads up to the next tag that holds code. Comments are dropped, and the text around them is joined. */
export function readTemplateText(source: Source, from: number, trimStart: boolean): TemplateText {
  const input = source.text;
  let at = trimStart ? skipRestOfLine(input, from) : from;
  let text = '';
  for (;;) {
    const open = input.indexOf('<%', at);
    text += unescapeClosers(open < 0 ? input.slice(at) : input.slice(at, open));
    if (open < 0) {
      if (at === input.length && text.endsWith('<%')) {
        syntaxError(source, at, "Puppet reads a '<%%' as an open tag when only a comment follows", 'Move the comment.');
      }
      return { text, end: input.length, next: input.length, tag: 'none', kept: from < input.length };
    }
    switch (input.charCodeAt(open + 2)) {
      case PERCENT:
        if (open + 3 === input.length) return lostText(input);
        text += '<%';
        at = open + 3;
        break;
      case HASH: {
        if (input.charCodeAt(open + 3) === MINUS) text = trimEnd(text);
        const close = endOfComment(source, open);
        if (close + 2 === input.length) return lostText(input);
        at = input.charCodeAt(close - 1) === MINUS ? skipRestOfLine(input, close + 2) : close + 2;
        break;
      }
      case MINUS:
        return beforeTag(trimEnd(text), open, open + 3, 'code');
      case EQUALS:
        return beforeTag(text, open, open + 3, 'expression');
      default:
        return beforeTag(text, open, open + 2, 'code');
    }
  }
}

function beforeTag(text: string, end: number, next: number, tag: TemplateText['tag']): TemplateText {
  return { text, end, next, tag, kept: text !== '' };
}

/** When a source ends right on a comment or `<%%`, Puppet drops the text since the last tag. */
function lostText(input: string): TemplateText {
  return { text: '', end: input.length, next: input.length, tag: 'none', kept: false };
}

function unescapeClosers(text: string): string {
  return text.includes('%%>') ? text.replaceAll('%%>', '%>') : text;
}

function endOfComment(source: Source, open: number): number {
  const { text } = source;
  let close = text.indexOf('%>', open + 3);
  while (close >= 0 && text.charCodeAt(close - 1) === PERCENT) close = text.indexOf('%>', close + 2);
  if (close < 0) syntaxError(source, open, 'This comment is never closed', "End it with '%>'.");
  return close;
}

function skipRestOfLine(input: string, from: number): number {
  let at = from;
  while (isSpaceOrTab(input.charCodeAt(at))) at++;
  if (input.charCodeAt(at) === RETURN) at++;
  return input.charCodeAt(at) === NEWLINE ? at + 1 : at;
}

function trimEnd(text: string): string {
  let end = text.length;
  while (end > 0 && isSpaceOrTab(text.charCodeAt(end - 1))) end--;
  return text.slice(0, end);
}

function isSpaceOrTab(code: number): boolean {
  return code === SPACE || code === TAB;
}
