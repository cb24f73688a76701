import type { Body, Node } from '../../../syntax/ast.ts';
import { budget } from '../../../values/budget.ts';
import { asCall } from '../../analysis/calls-and-literals.ts';
import type { LintContext, Rule } from '../../rule.ts';
import { areTwoLines, VALUE } from './line-shapes.ts';
import { isJoinedByLines, type Piece, piecesOf, trimBefore } from './output-pieces.ts';
import { branchesOf } from './tree.ts';

export const joinedLines: Rule = {
  code: 'joined-lines',
  severity: 'warning',
  summary:
    'A `-%>` removes the line break after a line of output, so the next setting or the next round of a loop lands ' +
    'on the same line. It is not reported if a separator ends the line or starts the next, or if the value may ' +
    'end with a line break of its own.',
  wrong: '<%- | Array[String] $peers | -%>\n<% $peers.each |$peer| { -%>\npeer <%= $peer -%>\n<% } -%>\n',
  right: '<%- | Array[String] $peers | -%>\n<% $peers.each |$peer| { -%>\npeer <%= $peer %>\n<% } -%>\n',
  check(context) {
    if (context.source.text.includes('-%>')) new Writer(context).write(context.template.body, [{ text: '' }]);
  },
};

/** The line of output so far, on one way through the template. */
interface Line {
  readonly text: string;
  readonly last?: Piece;
}

const LOOPS = ['each', 'reverse_each', 'map', 'slice', 'step'];
/** Each `if` doubles the ways through a line, and each loop the work on the loops within it. */
const MOST_LINES = 16;
const DEEPEST_REPEAT = 4;
const LONGEST_LINE = 400;

class Writer {
  readonly #context: LintContext;
  readonly #pieces: Map<Node, Piece[]>;
  readonly #reported = new Set<number>();
  #depth = 0;

  constructor(context: LintContext) {
    this.#context = context;
    this.#pieces = piecesOf(context);
  }

  write(body: Body, start: readonly Line[]): readonly Line[] {
    return body.reduce((lines, node) => distinct(this.#statement(node, lines)), start);
  }

  #statement(node: Node, lines: readonly Line[]): readonly Line[] {
    budget.step(lines.length);
    const pieces = this.#pieces.get(node);
    if (pieces) return pieces.reduce((all, piece) => all.map((line) => this.#append(line, piece)), lines);
    const branches = branchesOf(node);
    if (branches) {
      // A separator that is written on a condition is taken to be written whenever it is needed.
      const separator = branches.find((body) => this.#isSeparator(body));
      const taken = separator ? branches.filter((body) => body.length > 0) : branches;
      return taken.flatMap((body) => this.write(body, lines));
    }
    const call = asCall(node);
    if (call && ['fail', 'next', 'break', 'return'].includes(call.name)) return [];
    if (!call?.lambda) return lines;
    const once = this.write(call.lambda.body, lines);
    if (!LOOPS.includes(call.name) || this.#depth === DEEPEST_REPEAT) return once;
    this.#depth++;
    this.write(call.lambda.body, once);
    this.#depth--;
    return once.length > 0 ? once : lines;
  }

  #isSeparator(body: Body): boolean {
    const pieces = body.flatMap((node) => this.#pieces.get(node) ?? []);
    return pieces.length > 0 && pieces.every(({ text }) => /^[\s,;:|&\\]+$/.test(text));
  }

  #append(line: Line, piece: Piece): Line {
    const trim = this.#trimBetween(line.last, piece);
    if (trim !== undefined && !this.#reported.has(trim) && this.#runsInto(line, piece)) {
      this.#reported.add(trim);
      const next = this.#context.source.position(piece.start).line;
      this.#context.report(
        trim,
        `This '-%>' takes a line break, so line ${next} is written on the end of the line before it`,
        "End the line of output with '%>', or with a line break before the tag.",
      );
    }
    const text = line.text + piece.text;
    return { text: text.slice(text.lastIndexOf('\n') + 1).slice(-LONGEST_LINE), last: piece };
  }

  #trimBetween(last: Piece | undefined, piece: Piece): number | undefined {
    const isSameLine = last?.trim !== undefined && last.start < piece.start && piece.start < last.trim;
    return isSameLine ? undefined : (last?.trim ?? trimBefore(this.#context, piece));
  }

  #runsInto({ text, last }: Line, piece: Piece): boolean {
    if (!last || text.trim() === '') return false;
    const next = lineFrom(piece);
    if (text.trim() !== VALUE) return areTwoLines(text, next);
    // A value alone on its line may be whole lines, unless it is a loop's item or a joined list.
    if (isJoinedByLines(last)) return areTwoLines(`${text} ${VALUE}`, next);
    return last === piece && text === VALUE && this.#isItem(piece.node);
  }

  #isItem(node: Node): boolean {
    let item = node.kind === 'render-expression' ? node.expression : undefined;
    while (item?.kind === 'access') item = item.target;
    const binding = item?.kind === 'variable' ? this.#context.bindingOf(item) : undefined;
    return !!binding?.parameter && binding.lambda?.body.length === 1;
  }
}

/** The text from a piece to the end of its line of source. */
function lineFrom(first: Piece): string {
  let text = '';
  for (let piece: Piece | undefined = first; piece && text.length < LONGEST_LINE; piece = piece.next) {
    text += piece.text;
    if (piece.text.includes('\n')) break;
  }
  return text.slice(0, LONGEST_LINE).split('\n')[0];
}

function distinct(lines: readonly Line[]): Line[] {
  const byText = new Map(lines.map((line) => [line.text && `${line.last?.start} ${line.text}`, line]));
  return [...byText.values()].slice(0, MOST_LINES);
}
