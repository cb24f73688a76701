// What a template writes, piece by piece, and where a `-%>` took a line break from between the pieces.
import { BuiltinFunction } from '../../../runtime/builtin-function.ts';
import type { Node, RenderText } from '../../../syntax/ast.ts';
import { forEachChild } from '../../../syntax/walk.ts';
import { asCall, literalText } from '../../analysis/calls-and-literals.ts';
import type { Analysis } from '../../rule.ts';
import { VALUE } from './line-shapes.ts';
import { lineageOf } from './tree.ts';

export interface Piece {
  readonly node: Node;
  readonly start: number;
  readonly end: number;
  /** With `VALUE` for what is computed. A value that may hold whole lines is a line break. */
  readonly text: string;
  /** The offset of the trim that ends the line of source on which this piece ends. */
  trim?: number;
  /** The next piece on that line. */
  next?: Piece;
}

const TRIM = /-%>[ \t]*\r?\n/;
const WRITES_LINES = /epp$|template$|file$|to_yaml$|to_json_pretty$|to_toml$|^base64$|^generate$/;

/** By the statement that writes them. A comment parts one text into two pieces. */
export function piecesOf(analysis: Analysis): Map<Node, Piece[]> {
  const byNode = new Map<Node, Piece[]>();
  for (const node of analysis.nodes('render-text', 'render-expression')) {
    if ([...lineageOf(analysis, node)].slice(1).some(({ kind }) => kind === 'render-expression')) continue;
    const pieces: Piece[] =
      node.kind === 'render-text'
        ? textPieces(analysis.source.text, node)
        : [{ node, start: node.expression.start, end: node.expression.end, text: outline(analysis, node.expression) }];
    byNode.set(node, pieces);
  }
  let next: Piece | undefined;
  for (const piece of [...byNode.values()].flat().reverse()) {
    const index = analysis.source.text.slice(piece.end, next?.start).search(TRIM);
    if (index >= 0) piece.trim = piece.end + index;
    else {
      piece.next = next;
      if (!next?.text.includes('\n')) piece.trim = next?.trim;
    }
    next = piece;
  }
  return byNode;
}

/** The trim just before a piece that starts its line of source. */
export function trimBefore({ source }: Analysis, { start }: Piece): number | undefined {
  const from = Math.max(0, start - 80);
  const index = source.text.slice(from, start).search(/-%>[ \t]*\r?\n(<%=\s*)?$/);
  return index < 0 ? undefined : from + index;
}

function textPieces(source: string, node: RenderText): Piece[] {
  const pieces: Piece[] = [];
  let at = node.start;
  // Comments and the opener of the next tag are at the odd places.
  const parts = source.slice(node.start, node.end).split(/(<%#.*?(?<!%)%>|<%[-=]?$)/s);
  for (const [index, part] of parts.entries()) {
    if (index % 2 === 0) {
      const kept = source.endsWith('-%>', at) ? part.replace(/^[ \t]*(\r?\n)?/, '') : part;
      const text = /^<%#?-/.test(parts[index + 1] ?? '') ? withoutLastBlanks(kept) : kept;
      const start = at + part.length - kept.length;
      if (text !== '') pieces.push({ node, start, end: start + text.length, text: text.replaceAll('\r\n', '\n') });
    }
    at += part.length;
  }
  return pieces;
}

function withoutLastBlanks(text: string): string {
  let end = text.length;
  while (text[end - 1] === ' ' || text[end - 1] === '\t') end--;
  return text.slice(0, end);
}

function outline(analysis: Analysis, node: Node): string {
  if (node.kind === 'string') return node.value;
  if (node.kind === 'heredoc') return outline(analysis, node.text);
  if (node.kind === 'embedded') return outline(analysis, node.expression);
  if (node.kind === 'interpolation') return node.parts.map((part) => outline(analysis, part)).join('');
  return mayHoldLines(analysis, node, new Set()) ? '\n' : VALUE;
}

/** Whether it is a list joined by line breaks, which so has none after its last item. */
export function isJoinedByLines({ node }: Piece): boolean {
  const call = node.kind === 'render-expression' ? asCall(node.expression) : undefined;
  return call?.name === 'join' && literalText(call.args[1]) === '\n';
}

function mayHoldLines(analysis: Analysis, node: Node, seen: Set<Node>): boolean {
  if (seen.has(node)) return false;
  seen.add(node);
  if (node.kind === 'string' || node.kind === 'render-text') return node.kind !== 'string' || node.value.includes('\n');
  const call = asCall(node);
  if (call?.name === 'join' && call.args.length > 0) return mayHoldLines(analysis, call.args[0], seen);
  if (call && WRITES_LINES.test(call.name)) return true;
  if (call?.name.includes('::') && !(analysis.modules.function(call.name).found instanceof BuiltinFunction))
    return true;
  const binding = node.kind === 'variable' ? analysis.bindingOf(node) : undefined;
  const given = [binding?.parameter?.default, ...(binding?.assignments ?? []).map(({ value }) => value)];
  let found = given.some((value) => value && mayHoldLines(analysis, value, seen));
  forEachChild(node, (child) => {
    found ||= mayHoldLines(analysis, child, seen);
  });
  return found;
}
