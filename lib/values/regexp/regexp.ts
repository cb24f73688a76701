import { budget } from '../budget.ts';
import { RichValue } from '../rich.ts';
import type { List } from '../value.ts';
import { translateDirectly } from './direct.ts';
import { translateGenerally } from './general.ts';
import { withinDeadline } from './guard.ts';
import { regexpNotation } from './notation.ts';
import { type Program, unsupported } from './program.ts';

const CACHED_PATTERNS = 2048;
const CACHED_VERDICTS = 64;
const LONGEST_CACHED_TEXT = 256;
/** Searches that are bound to take fewer steps than this run with no timeout. */
const HARMLESS_COST = 5e7;
const STEPS_TO_TRANSLATE = 100;
const NON_ASCII = /[^\0-\x7f]/;

const patterns = new Map<string, Regexp>();

/** A Ruby regular expression. */
export class Regexp extends RichValue {
  readonly typeName = 'Regexp';
  readonly source: string;
  readonly #program: Program;
  /** The longest text that is harmless to search. */
  readonly #harmlessLength: number;
  readonly #foldsSharpS: boolean;
  #unicodeProgram: Program | undefined;
  /** Answers of searches that needed a timeout, which costs far more than most of them do. */
  #verdicts: Map<string, boolean> | undefined;

  private constructor(source: string) {
    super();
    this.source = source;
    this.#program = translateDirectly(source) ?? translateGenerally(source);
    this.#foldsSharpS = /\(\?[mx]*i/.test(source) && /(?<!\\)ss|ß/i.test(source);
    this.#harmlessLength = harmlessLength(this.#program);
  }

  static of(source: string): Regexp {
    let regexp = patterns.get(source);
    if (!regexp) {
      budget.step(STEPS_TO_TRANSLATE);
      regexp = new Regexp(source);
      if (patterns.size >= CACHED_PATTERNS) patterns.clear();
      patterns.set(source, regexp);
    }
    return regexp;
  }

  test(text: string): boolean {
    if (text.length <= this.#harmlessLength || text.length > LONGEST_CACHED_TEXT) return this.#first(text) !== null;
    if (!this.#verdicts || this.#verdicts.size > CACHED_VERDICTS) this.#verdicts = new Map();
    const verdict = this.#verdicts.get(text) ?? this.#first(text) !== null;
    this.#verdicts.set(text, verdict);
    return verdict;
  }

  /** The whole match and then the groups, with null for a group that took no part. */
  match(text: string): List | undefined {
    const found = this.#first(text);
    return found ? this.groupsOf(found) : undefined;
  }

  /** Up to `limit` matches, left to right. Read their numbered groups with `groupsOf`. */
  findAll(text: string, limit = Number.POSITIVE_INFINITY): RegExpExecArray[] {
    return this.#run(text, (native) => {
      const all: RegExpExecArray[] = [];
      while (all.length < limit) {
        const found = nextMatch(native, text);
        if (!found) break;
        this.#checkExtent();
        budget.step();
        if (all.push(found) > budget.limits.collectionSize) budget.exceeded('collectionSize', 'Too many matches');
        if (found[0] === '') native.lastIndex += isPairAt(text, found.index) ? 2 : 1;
      }
      return all;
    });
  }

  groupsOf(found: RegExpExecArray): (string | null)[] {
    this.#checkExtent();
    for (const { number, source } of this.#program.forgettable) {
      if (found[number] === undefined && withinDeadline(() => new RegExp(source, 'u').test(found[0]))) {
        unsupported(`group ${number} is read, but took no part in the last turn of a repetition`);
      }
    }
    return Array.from(found, (group) => group ?? null);
  }

  toText(): string {
    return regexpNotation(this.source);
  }

  override identity(): string {
    return this.source;
  }

  #checkExtent(): void {
    if (this.#program.emptyTurns) unsupported('its match is read, and it repeats a group that can match nothing');
  }

  #first(text: string): RegExpExecArray | null {
    return this.#run(text, (native) => nextMatch(native, text));
  }

  #run<Result>(text: string, search: (native: RegExp) => Result): Result {
    if (this.#foldsSharpS && (this.source.includes('ß') ? /ss/i : /ß/).test(text)) {
      unsupported("it ignores case, and would have to match 'ß' with 'ss'");
    }
    let program = this.#program;
    if (program.asciiOnly && NON_ASCII.test(text)) {
      this.#unicodeProgram ??= translateGenerally(this.source);
      program = this.#unicodeProgram;
    }
    const { native } = program;
    native.lastIndex = 0;
    budget.step(1 + (text.length >> 2));
    const harmless = program === this.#program && text.length <= this.#harmlessLength;
    return harmless ? search(native) : withinDeadline(() => search(native));
  }
}

function isPairAt(text: string, index: number): boolean {
  return (text.codePointAt(index) ?? 0) > 0xffff;
}

/** V8 also tries a pattern between the two halves of a character, where a negated assertion can succeed. */
function nextMatch(native: RegExp, text: string): RegExpExecArray | null {
  let found = native.exec(text);
  while (found && found.index > 0 && isPairAt(text, found.index - 1)) {
    native.lastIndex = found.index + 1;
    found = native.exec(text);
  }
  return found;
}

function harmlessLength({ cost }: Program): number {
  let length = -1;
  for (let stride = 2 ** 16; stride >= 1; stride /= 2) {
    if (cost(length + stride) <= HARMLESS_COST) length += stride;
  }
  return length;
}
