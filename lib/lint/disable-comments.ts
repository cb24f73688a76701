import type { Span } from '../syntax/ast.ts';
import type { Source } from '../syntax/source.ts';
import { isInManifest } from './callers/callers.ts';
import type { Analysis } from './rule.ts';

/** A comment that switches rules off. */
export interface DisableComment {
  /** What follows `epp-lint`. */
  readonly verb: Word;
  /** With none, it is for every rule. */
  readonly codes: readonly Word[];
  readonly line: number;
}

interface Word {
  readonly text: string;
  readonly at: number;
}

export const VERBS: readonly string[] = ['disable-line', 'disable-next-line', 'disable-file'];

/** It runs to the end of the comment or line, or to ` --` and a reason. */
const DIRECTIVE = /(<%#-?|#|\/\*)\s*epp-lint:?[ \t]+([^\n]*?)(?=\s--|-?%>|\*\/|\r?\n|$)/g;

export function disableCommentsIn(analysis: Analysis): DisableComment[] {
  const { source } = analysis;
  if (!source.text.includes('epp-lint')) return [];
  const inside = (spans: readonly Span[], at: number): boolean =>
    spans.some(({ start, end }) => start <= at && at < end);
  const strings = analysis.nodes('string', 'regexp');
  const text = analysis.nodes('render-text');
  const isCode = (at: number): boolean =>
    isInManifest(analysis.template) || (!inside(text, at) && source.text.lastIndexOf('<%', at) >= 0);
  return directivesIn(source, (opener, at) => (opener.startsWith('<%') || isCode(at)) && !inside(strings, at));
}

/** For a template of either language that has not been parsed. Only `<%# … %>` counts. */
export function disableCommentsInText(source: Source): DisableComment[] {
  return directivesIn(source, (opener) => opener.startsWith('<%'));
}

function directivesIn(source: Source, isComment: (opener: string, at: number) => boolean): DisableComment[] {
  return [...source.text.matchAll(DIRECTIVE)].flatMap(({ 0: whole, 1: opener, 2: rest, index }) => {
    if (!isComment(opener, index)) return [];
    const start = index + whole.length - rest.length;
    const [verb, ...codes] = [...rest.matchAll(/[^\s,]+/g)].map((word) => ({ text: word[0], at: start + word.index }));
    return verb ? [{ verb, codes, line: source.position(start).line }] : [];
  });
}

export function isSwitchedOff(comments: readonly DisableComment[], code: string, line: number): boolean {
  return comments.some(
    ({ verb, codes, line: own }) =>
      (codes.length === 0 || codes.some(({ text }) => text === code)) &&
      (verb.text === 'disable-file' ||
        (verb.text === 'disable-line' && line === own) ||
        (verb.text === 'disable-next-line' && line === own + 1)),
  );
}
