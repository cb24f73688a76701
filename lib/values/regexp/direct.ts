import { type Program, SHORTHANDS } from './program.ts';

/** A translated part of a pattern. */
interface Piece {
  readonly source: string;
  /** An upper bound on the number of ways that it can match at one place in a text of this length. */
  readonly ways: (length: number) => number;
  readonly canBeEmpty: boolean;
  readonly hasGroup: boolean;
  /** Whether a match of it may leave out one of its groups. */
  readonly skipsGroup: boolean;
}

const POSIX_CLASSES = new Map([
  ['alnum', '0-9a-zA-Z'],
  ['alpha', 'a-zA-Z'],
  ['blank', '\\t '],
  ['digit', SHORTHANDS.d],
  ['graph', '!-~'],
  ['lower', 'a-z'],
  ['print', ' -~'],
  ['punct', '!-\\/:-@\\[-`\\{-~'],
  ['space', SHORTHANDS.s],
  ['upper', 'A-Z'],
  ['word', SHORTHANDS.w],
  ['xdigit', SHORTHANDS.h],
]);
export const ANCHORS: Readonly<Record<string, string>> = {
  '^': '(?:^|(?<=\\n)(?!$))',
  $: '(?=\\n|$)',
  '\\A': '^',
  '\\z': '$',
  '\\Z': '(?=\\n?$)',
  '\\b': '\\b',
  '\\B': '\\B',
};
export const CONTROLS: Readonly<Record<string, number>> = { a: 7, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27 };
const QUANTIFIER = /[*+?]|\{(?:(\d{1,4})(?:,(\d{0,4}))?|,(\d{1,4}))\}/y;
const LONGEST_PATTERN = 8192;
export const DEEPEST_GROUP = 100;
const DECLINED = Symbol('declined');

/** Translates the patterns that nearly all templates use. Undefined for any other, valid or not. */
export function translateDirectly(source: string): Program | undefined {
  if (source.length > LONGEST_PATTERN) return undefined;
  try {
    return new Translator(source).translate();
  } catch (error) {
    if (error === DECLINED) return undefined;
    throw error;
  }
}

function decline(): never {
  throw DECLINED;
}

function simple(source: string, canBeEmpty = false): Piece {
  return { source, ways: () => 1, canBeEmpty, hasGroup: false, skipsGroup: false };
}

function literal(code: number): string {
  const character = String.fromCodePoint(code);
  return /\w/.test(character) ? character : `\\u{${code.toString(16)}}`;
}

class Translator {
  readonly #source: string;
  #at = 0;
  #depth = 0;
  #asciiOnly = false;
  #verdictOnly = false;
  /** The letters of the options in force. */
  #options = '';

  constructor(source: string) {
    this.#source = source;
  }

  translate(): Program {
    const { source, ways } = this.#alternatives();
    if (this.#at < this.#source.length) decline();
    const size = this.#source.length + 1;
    const anchored = this.#source.startsWith('\\A') && !this.#source.includes('|');
    return {
      native: new RegExp(source, 'gu'),
      cost: (length) => ways(length) * (size + length) * (anchored ? 1 : length + 1),
      asciiOnly: this.#asciiOnly,
      verdictOnly: this.#verdictOnly,
    };
  }

  #take(token: RegExp): RegExpExecArray | null {
    token.lastIndex = this.#at;
    const found = token.exec(this.#source);
    if (found) this.#at = token.lastIndex;
    return found;
  }

  #skipLayout(): void {
    if (this.#options.includes('x')) this.#take(/(?:[ \t\n\r\f]|#[^\n]*)*/y);
  }

  #alternatives(): Piece {
    if (++this.#depth > DEEPEST_GROUP) decline();
    const branches = [this.#sequence()];
    while (this.#take(/\|/y)) branches.push(this.#sequence());
    this.#depth--;
    if (branches.length === 1) return branches[0];
    return {
      source: branches.map(({ source }) => source).join('|'),
      ways: (length) => branches.reduce((sum, { ways }) => sum + ways(length), 0),
      canBeEmpty: branches.some(({ canBeEmpty }) => canBeEmpty),
      hasGroup: branches.some(({ hasGroup }) => hasGroup),
      skipsGroup: branches.some(({ hasGroup }) => hasGroup),
    };
  }

  #sequence(): Piece {
    const pieces: Piece[] = [];
    for (this.#skipLayout(); !'|)'.includes(this.#source[this.#at] ?? ')'); this.#skipLayout()) {
      pieces.push(this.#anchor() ?? this.#quantified(this.#atom()));
    }
    return {
      source: pieces.map(({ source }) => source).join(''),
      ways: (length) => pieces.reduce((product, { ways }) => product * ways(length), 1),
      canBeEmpty: pieces.every(({ canBeEmpty }) => canBeEmpty),
      hasGroup: pieces.some(({ hasGroup }) => hasGroup),
      skipsGroup: pieces.some(({ skipsGroup }) => skipsGroup),
    };
  }

  #anchor(): Piece | undefined {
    const text = this.#take(/[$^]|\\[AzZbB]/y)?.[0];
    if (text === '\\b' || text === '\\B') this.#asciiOnly = true;
    return text === undefined ? undefined : simple(ANCHORS[text], true);
  }

  #quantified(atom: Piece): Piece {
    this.#skipLayout();
    const found = this.#take(QUANTIFIER);
    if (!found) return atom;
    const [text, from, to, onlyTo] = found;
    const exact = from !== undefined && to === undefined;
    const least = text === '+' ? 1 : Number(from ?? 0);
    const most = text === '?' ? 1 : Number((exact ? from : to || onlyTo) ?? Number.POSITIVE_INFINITY);
    const lazy = this.#take(/\?/y) !== null;
    if (least > most || (exact && lazy)) decline();
    const { hasGroup, skipsGroup } = atom;
    if (most > 1 && skipsGroup) this.#verdictOnly = true;
    // With no group to set and no choice that tries nothing first, an empty turn changes nothing.
    const shows = hasGroup || /\||\}\?/.test(atom.source);
    if (most > 1 && most > least && atom.canBeEmpty && shows) this.#verdictOnly = true;
    let source = `${atom.source}{${least},${Number.isFinite(most) ? most : ''}}${lazy ? '?' : ''}`;
    // JavaScript's `?` refuses an empty match, and so would leave the group of `(a*)?` unset.
    if (least === 0 && most === 1 && atom.source.startsWith('(')) {
      source = lazy ? `(?:|${atom.source})` : `(?:${atom.source}|)`;
    }
    return {
      source,
      ways: (length) => {
        const turns = Math.min(most, least + length);
        return (turns - least + 1) * atom.ways(length) ** turns;
      },
      canBeEmpty: least === 0 || atom.canBeEmpty,
      hasGroup,
      skipsGroup: least > 0 ? skipsGroup : hasGroup,
    };
  }

  #atom(): Piece {
    if (this.#take(/\(/y)) return this.#group();
    if (this.#take(/\[/y)) return simple(this.#bracket());
    if (this.#take(/\./y)) return simple(this.#options.includes('m') ? '[\\s\\S]' : '[^\\n]');
    if (this.#take(/[*+?]|\{[\d,]/y)) decline();
    const shorthand = this.#take(/\\([dhsw])/iy)?.[1];
    if (shorthand) {
      const lower = shorthand.toLowerCase();
      return simple(`[${lower === shorthand ? '' : '^'}${SHORTHANDS[lower]}]`);
    }
    const member = literal(this.#character());
    return simple(this.#options.includes('i') ? `[${this.#bothCases(member)}]` : member);
  }

  #group(): Piece {
    const outer = this.#options;
    const opening = this.#take(/\?(?:([=!])|([imx]*)(?:-([imx]*))?([:)]))/y);
    if (opening?.[0] === '?)') decline();
    const [, look, on = '', off = '', end] = opening ?? [];
    this.#options = [...outer, ...on].filter((option) => !off.includes(option)).join('');
    const inner = this.#alternatives();
    // Options that stand alone, as in `a(?i)b|c`, open a group that ends with the one around them.
    if (end !== ')' && !this.#take(/\)/y)) decline();
    this.#options = outer;
    if (look) return { ...inner, canBeEmpty: true, source: `(?:(?${look}${inner.source}))` };
    if (opening) return { ...inner, source: `(?:${inner.source})` };
    return { ...inner, source: `(${inner.source})`, hasGroup: true };
  }

  #bracket(): string {
    const negation = this.#take(/\^/y) ? '^' : '';
    let members = '';
    do members += this.#member();
    while (!this.#take(/\]/y));
    return `[${negation}${this.#options.includes('i') ? this.#bothCases(members) : members}]`;
  }

  #member(): string {
    const named = this.#take(/\\([dhsw])(?!-[^\]])|\[:(\w+):\](?!-[^\]])/y);
    if (named?.[1]) return SHORTHANDS[named[1]];
    if (named) {
      this.#asciiOnly = true;
      return POSIX_CLASSES.get(named[2]) ?? decline();
    }
    if (this.#take(/[[\]]|&&/y)) decline();
    const first = this.#character();
    if (!this.#take(/-(?!\])/y)) return literal(first);
    if (this.#take(/\[|&&/y)) decline();
    const last = this.#character();
    return first > last ? decline() : `${literal(first)}-${literal(last)}`;
  }

  #bothCases(members: string): string {
    if (/\\u\{(?:[89a-f].|\w{3,})\}/.test(members)) decline();
    this.#asciiOnly = true;
    const letters = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ'.match(new RegExp(`[${members}]`, 'gu'));
    const text = letters?.join('') ?? '';
    return members + text.toLowerCase() + text.toUpperCase();
  }

  #character(): number {
    const found = this.#take(/([^\\])|\\(?:([^\da-zA-Z])|([atnvfre])|x([0-7][\da-fA-F])|(0[0-7]{0,2}))/uy);
    const [, plain, escaped, control, hex, octal] = found ?? decline();
    if (control) return CONTROLS[control];
    if (hex) return Number.parseInt(hex, 16);
    if (octal) return Number.parseInt(octal, 8);
    return (plain ?? escaped).codePointAt(0) ?? decline();
  }
}
