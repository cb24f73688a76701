import { fail } from '../../syntax/diagnostic.ts';
import { budget } from '../budget.ts';
import { RichValue } from '../rich.ts';
import type { List } from '../value.ts';
import { translateDirectly } from './direct.ts';
import { translateGenerally } from './general.ts';
import { withinDeadline } from './guard.ts';
import type { Program } from './program.ts';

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
  #unicodeProgram: Program | undefined;
  /** Answers of searches that needed a timeout, which costs far more than most of them do. */
  #verdicts: Map<string, boolean> | undefined;

  private constructor(source: string) {
    super();
    this.source = source;
    this.#program = translateDirectly(source) ?? translateGenerally(source);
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
        const found = native.exec(text);
        if (!found) break;
        budget.reserveElements(all.length & 0xfff ? 0 : all.length);
        all.push(found);
        if (found[0] === '') native.lastIndex += (text.codePointAt(found.index) ?? 0) > 0xffff ? 2 : 1;
      }
      return all;
    });
  }

  groupsOf(found: RegExpExecArray): (string | null)[] {
    for (const { number, source } of this.#program.forgettable) {
      if (found[number] === undefined && withinDeadline(() => new RegExp(source, 'u').test(found[0]))) {
        fail('unsupported', `Group ${number} can't be read, as it took no part in the last turn of a repetition`);
      }
    }
    return Array.from(found, (group) => group ?? null);
  }

  toText(): string {
    return `/${this.source.replace(/\\.|[/\n]/gs, (token) => (token === '/' ? '\\/' : token === '\n' ? '\\n' : token))}/`;
  }

  override identity(): string {
    return this.source;
  }

  #first(text: string): RegExpExecArray | null {
    return this.#run(text, (native) => native.exec(text));
  }

  #run<Result>(text: string, search: (native: RegExp) => Result): Result {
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

function harmlessLength({ cost }: Program): number {
  let length = -1;
  for (let stride = 2 ** 16; stride >= 1; stride /= 2) {
    if (cost(length + stride) <= HARMLESS_COST) length += stride;
  }
  return length;
}
