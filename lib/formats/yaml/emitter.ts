import { budget } from '../../values/budget.ts';

export type ScalarStyle = 'plain' | 'single' | 'double' | 'literal' | 'folded';

export const LINE_BREAK = /[\n\r\x85\u2028\u2029]/;
/** What libyaml will write only as an escape. That takes in tabs, and all beyond the Basic Multilingual Plane. */
export const UNPRINTABLE = /[^\n\x20-\x7e\xa0-\ud7ff\ue000-\ufefe\uff00-\ufffd]/;

const ESCAPES: Readonly<Record<string, string>> = {
  '\0': '0',
  '\x07': 'a',
  '\b': 'b',
  '\t': 't',
  '\n': 'n',
  '\v': 'v',
  '\f': 'f',
  '\r': 'r',
  '\x1b': 'e',
  '"': '"',
  '\\': '\\',
  '\x85': 'N',
  '\u2028': 'L',
  '\u2029': 'P',
};

/** Lays YAML text out as libyaml does: it tracks the column, and folds scalars at the first space past the width. */
export class Emitter {
  readonly step: number;
  readonly #width: number;
  #text = '';
  #column = 0;
  #afterSpace = true;
  /** The line so far holds only indentation, and the indicators that count as such. */
  #inMargin = true;
  /** The latest block scalar kept its blank lines, so the document ends with `...`, whatever came after it. */
  #openEnded = false;

  constructor(step: number, width: number) {
    this.step = step;
    this.#width = width;
  }

  finish(): string {
    this.indent(0);
    return this.#openEnded ? `${this.#text}...\n` : this.#text;
  }

  /** Moves to a column, on a new line unless this one is still blank. */
  indent(column: number): void {
    if (!this.#inMargin || this.#column > column || (this.#column === column && !this.#afterSpace)) this.#break('\n');
    this.#put(' '.repeat(column - this.#column));
    this.#afterSpace = true;
    this.#inMargin = true;
  }

  /** `-`, `?` or `:` at the start of an entry, which a nested collection may follow on the same line. */
  entry(indicator: string, column: number): void {
    this.indent(column);
    this.attach(indicator);
    this.#inMargin = true;
  }

  word(text: string): void {
    this.attach(this.#afterSpace ? text : ` ${text}`);
  }

  attach(text: string): void {
    this.#put(text);
    this.#afterSpace = false;
    this.#inMargin = false;
  }

  scalar(text: string, style: ScalarStyle, margin: number, mayFold: boolean): void {
    budget.step(text.length >> 3);
    const width = mayFold ? this.#width : Number.POSITIVE_INFINITY;
    if (style === 'double') this.#doubleQuoted(text, margin, width);
    else if (style === 'single') {
      this.word("'");
      this.#flow(text.replaceAll("'", "''"), margin, width);
      this.attach("'");
    } else if (style !== 'plain') this.#block(text, style === 'folded', margin);
    else if (text !== '') {
      this.word('');
      this.#flow(text, margin, width);
    }
  }

  #flow(text: string, margin: number, width: number): void {
    let afterBreak = false;
    for (const { 0: piece, index } of text.matchAll(/ +|[\n\u2028\u2029]|[^ \n\u2028\u2029]+/g)) {
      if (LINE_BREAK.test(piece)) {
        if (piece === '\n' && !afterBreak) this.#break('\n');
        this.#break(piece);
        afterBreak = true;
        continue;
      }
      const folds = piece === ' ' && this.#column > width && index > 0 && index < text.length - 1;
      if (folds || afterBreak) this.indent(margin);
      if (!folds) this.attach(piece);
      afterBreak = false;
    }
    if (afterBreak) this.indent(margin);
  }

  #doubleQuoted(text: string, margin: number, width: number): void {
    this.word('"');
    for (const { 0: piece, index } of text.matchAll(/ +|[^ ]+/g)) {
      if (piece[0] !== ' ') this.attach(piece.replace(/[^\x20\x21\x23-\x5b\x5d-\x7e]/gu, escaped));
      else if (this.#column > width && index > 0 && index < text.length - 1) {
        this.indent(margin);
        if (piece.length > 1) this.attach(`\\${piece.slice(1)}`);
      } else this.attach(piece);
    }
    this.attach('"');
  }

  #block(text: string, folded: boolean, margin: number): void {
    const keeps = /(?:^|[\n\u2028\u2029])[\n\u2028\u2029]$/.test(text);
    const chomping = keeps ? '+' : LINE_BREAK.test(text.slice(-1)) ? '' : '-';
    this.word(`${folded ? '>' : '|'}${/^[ \n\u2028\u2029]/.test(text) ? this.step : ''}${chomping}`);
    this.#break('\n');
    let mayJoin = false;
    for (const [, line, breaks, following] of text.matchAll(/([^\n\u2028\u2029]*)([\n\u2028\u2029]*)(?=(.?))/gs)) {
      if (line !== '') {
        this.indent(margin);
        mayJoin = folded && line[0] !== ' ';
        if (folded) this.#foldedLine(line, margin);
        else this.attach(line);
      }
      // A reader would join two folded lines, unless an empty one stands between them.
      if (mayJoin && breaks[0] === '\n' && following !== '' && following !== ' ') this.#break('\n');
      for (const lineBreak of breaks) this.#break(lineBreak);
    }
    this.#openEnded = keeps;
  }

  #foldedLine(line: string, margin: number): void {
    line.split(/ (?! )/).forEach((piece, index) => {
      if (index > 0 && this.#column > this.#width) this.indent(margin);
      else if (index > 0) this.attach(' ');
      this.attach(piece);
    });
  }

  #break(lineBreak: string): void {
    this.#put(lineBreak);
    this.#column = 0;
    this.#afterSpace = true;
    this.#inMargin = true;
  }

  #put(text: string): void {
    if (text === '') return;
    this.#text = budget.text(this.#text + text);
    this.#column += text.length;
  }
}

function escaped(character: string): string {
  if (character in ESCAPES) return `\\${ESCAPES[character]}`;
  if (!UNPRINTABLE.test(character)) return character;
  const hex = (character.codePointAt(0) ?? 0).toString(16).toUpperCase();
  if (hex.length <= 2) return `\\x${hex.padStart(2, '0')}`;
  return hex.length <= 4 ? `\\u${hex.padStart(4, '0')}` : `\\U${hex.padStart(8, '0')}`;
}
