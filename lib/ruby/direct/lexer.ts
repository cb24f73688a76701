import { decline } from './decline.ts';
import { FINISH, INSERT, INSERTED, TEXT } from './scanner.ts';

export interface Token {
  /** A keyword or a mark stands for itself. The other kinds are in capitals. */
  readonly kind: string;
  readonly text: string;
  readonly isAfterSpace: boolean;
}

const setOf = (words: string): ReadonlySet<string> => new Set(words.split(' '));

const KEYWORDS = setOf('and case do else elsif end false for if in next nil not or then true unless when');
const OTHER_KEYWORDS = setOf(
  'BEGIN END alias begin break class def ensure module redo rescue retry return self super undef until while yield',
);
const ENDS_VALUE = setOf(
  `NAME CONSTANT VARIABLE NUMBER STRING SYMBOL REGEXP WORDS TEXT ) ] } end" end true false nil next ${INSERTED}`,
);

const BLANK = /(?:[ \t]+|#[^\n]*)+/y;
const LEADING_DOT = /\n[ \t]*&?\.(?!\.)/y;
const WORD = /[A-Za-z_]\w*(?:[?!](?!=))?/y;
const VARIABLE = /@(?!__)[A-Za-z_]\w*/y;
const NUMBER = /-?(?:0|[1-9]\d{0,14})(?:\.\d{1,15})?(?!\w|\.\d)/y;
const DIGITS = /\d+/y;
const SYMBOL = /(?<!\w):[A-Za-z_]\w*\??(?![\w=!?:])/y;
const SINGLE_QUOTED = /'(?:[^'\\\x01-\x04]|\\[^\x01-\x04])*'/y;
const DOUBLE_QUOTED_PART = /(?:[^"\\#\x01-\x04]|\\[ntrse -/:-@[-`{-~]|#(?![{@$]))*/y;
/** ASCII, with no interpolation, and no escape that names a byte, a group or a property. */
const REGEXP = /\/(?:(?![/\\#])[ -~]|#(?![{@$])|\\[AbBdDnrsStwWzZ -/:-@[-`{-~])+\/i?(?!\w)/y;
const WORDS = /%w(?:\[[^[\]\\\x01-\x04]*\]|\([^()\\\x01-\x04]*\)|\{[^{}\\\x01-\x04]*\})/y;
const MARK =
  /<=>|===?|=[~>]|![=~]|<<(?=\s)|[<>]=|&&=?|\|\|=?|&\.|&(?=:)|\.{1,3}|[-+*]=|[-+*/%<>=!|,;()[\]{}]|[?:](?=\s)/y;
/** After a method's name, each of these may start an argument: `size -1`. */
const MAY_START_ARGUMENT = /[-+*/%&]\S/y;
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', r: '\r', s: ' ', e: '\x1b' };

export function tokenize(code: string): Token[] {
  const lexer = new Lexer(code);
  lexer.readCode(false);
  return lexer.tokens;
}

class Lexer {
  readonly tokens: Token[] = [];
  readonly #code: string;
  #at = 0;
  #last = ';';
  #isAfterSpace = false;

  constructor(code: string) {
    this.#code = code;
  }

  /** To the end, or to the brace that ends an interpolation. */
  readCode(isInString: boolean): void {
    let depth = 0;
    for (;;) {
      this.#isAfterSpace = this.#take(BLANK) !== undefined;
      if (this.#at >= this.#code.length) break;
      const count = this.tokens.length;
      this.#readToken(this.#code[this.#at]);
      if (this.tokens.length === count) continue;
      if (this.#last === '{') depth++;
      else if (this.#last === '}' && --depth < 0 && isInString) return;
    }
    if (isInString) decline('an open string');
    this.#add('EOF');
  }

  #readToken(first: string): void {
    const isAfterValue = ENDS_VALUE.has(this.#last);
    if (first === '\n') {
      if (isAfterValue && !this.#sees(LEADING_DOT)) this.#add('\n');
      this.#at++;
    } else if (first === TEXT) {
      this.#at++;
      this.#add('TEXT', this.#need(DIGITS));
    } else if (first === INSERT || first === INSERTED || first === FINISH) this.#add(this.#code[this.#at++]);
    else if (first === '@') this.#add('VARIABLE', this.#need(VARIABLE).slice(1));
    else if (first === '"') this.#readDoubleQuoted();
    else if (first === "'") this.#add('STRING', unquoted(this.#need(SINGLE_QUOTED)));
    else if (this.#sees(WORD)) this.#addWord(this.#need(WORD));
    else if ((first >= '0' && first <= '9') || (first === '-' && !isAfterValue))
      this.#add('NUMBER', this.#need(NUMBER));
    else if (first === '/' && !isAfterValue) this.#add('REGEXP', this.#need(REGEXP));
    else if (first === '%' && !isAfterValue) this.#add('WORDS', this.#need(WORDS).slice(3, -1));
    else if (first === ':' && (this.#isAfterSpace || !isAfterValue) && this.#sees(SYMBOL))
      this.#add('SYMBOL', this.#need(SYMBOL).slice(1));
    else this.#readMark();
  }

  #readMark(): void {
    const mayBeArgument = this.#isAfterSpace && (this.#last === 'NAME' || this.#last === 'CONSTANT');
    const looksLikeArgument = mayBeArgument && this.#sees(MAY_START_ARGUMENT);
    const mark = this.#need(MARK);
    if (looksLikeArgument && mark.length === 1) decline(`an ambiguous ${mark}`);
    if (mark === ':' && !this.#isAfterSpace) decline('a label');
    this.#add(mark);
  }

  #addWord(word: string): void {
    if (this.#last === '.' || this.#last === '&.') this.#add('NAME', word);
    else if (KEYWORDS.has(word)) this.#add(word);
    else if (OTHER_KEYWORDS.has(word) || /^_(?:_|\d$|erbout$)/.test(word)) decline(word);
    else this.#add(/^[A-Z]\w*$/.test(word) ? 'CONSTANT' : 'NAME', word);
  }

  #readDoubleQuoted(): void {
    this.#at++;
    this.#add('"');
    for (;;) {
      const part = this.#need(DOUBLE_QUOTED_PART).replace(/\\(.)/g, (_, letter) => ESCAPES[letter] ?? letter);
      if (part !== '') this.#add('STRING', part);
      if (!this.#code.startsWith('#{', this.#at)) break;
      this.#at += 2;
      this.#add('#{');
      this.readCode(true);
    }
    if (this.#code[this.#at++] !== '"') decline('an escape or a short interpolation in a string');
    this.#add('end"');
  }

  #add(kind: string, text = kind): void {
    this.tokens.push({ kind, text, isAfterSpace: this.#isAfterSpace });
    this.#last = kind;
  }

  #sees(pattern: RegExp): boolean {
    pattern.lastIndex = this.#at;
    return pattern.test(this.#code);
  }

  #take(pattern: RegExp): string | undefined {
    if (!this.#sees(pattern)) return undefined;
    const taken = this.#code.slice(this.#at, pattern.lastIndex);
    this.#at = pattern.lastIndex;
    return taken;
  }

  #need(pattern: RegExp): string {
    return this.#take(pattern) ?? decline(`syntax at ${this.#code[this.#at]}`);
  }
}

function unquoted(literal: string): string {
  return literal.slice(1, -1).replace(/\\([\\'])/g, '$1');
}
