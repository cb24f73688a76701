import { budget } from '../budget.ts';
import { CONTROLS, DEEPEST_GROUP } from './direct.ts';
import { anchorLeaf, graphemeLeaf, lineBreakLeaf, literalLeaf, setLeaf } from './leaves.ts';
import { invalid, unsupported } from './program.ts';
import { fixedWidth, type GroupReference, type Leaf, type Node, type Tree } from './tree.ts';

const MOST_TURNS = 100_000;
const STEPS_PER_ATOM = 50;
const NOTHING: Node = { kind: 'sequence', parts: [] };
const QUANTIFIER = /([*+?])([?+]?)|\{(\d+)\}|\{(?!,\})(\d*),(\d*)\}(\??)/y;

/** Reads any Ruby pattern, and fails if it is not valid. */
export function parsePattern(source: string): Tree {
  const tree = new Parser(source, true).parse();
  // Once a pattern has a named group, plain brackets no longer capture.
  return tree.names.size > 0 ? new Parser(source, false).parse() : tree;
}

function character(leaf: Leaf): Node {
  return { kind: 'leaf', leaf, width: 1 };
}

class Parser {
  readonly #source: string;
  readonly #plainGroupsCapture: boolean;
  readonly #groups: Node[] = [NOTHING];
  readonly #names = new Map<string, number[]>();
  readonly #references: GroupReference[] = [];
  #at = 0;
  #depth = 0;
  #inLookbehind = false;
  /** The letters of the options in force. */
  #options = '';

  constructor(source: string, plainGroupsCapture: boolean) {
    this.#source = source;
    this.#plainGroupsCapture = plainGroupsCapture;
  }

  parse(): Tree {
    this.#groups[0] = this.#choice();
    if (this.#at < this.#source.length) invalid("a ')' closes no group");
    for (const group of this.#references) {
      const known = typeof group === 'string' ? this.#names.has(group) : group >= 0 && group < this.#groups.length;
      if (!known) invalid('it refers to a group that it does not have');
      if (typeof group === 'number' && group > 0 && this.#names.size > 0) {
        invalid('it has named groups, so it must refer to them by name');
      }
    }
    return { groups: this.#groups, names: this.#names };
  }

  #take(token: RegExp): RegExpExecArray | null {
    token.lastIndex = this.#at;
    const found = token.exec(this.#source);
    if (found) this.#at = token.lastIndex;
    return found;
  }

  #skipLayout(): void {
    const layout = this.#options.includes('x')
      ? /\(\?#(?:\\.|[^)\\])*\)|[ \t\n\r\f]+|#[^\n]*/sy
      : /\(\?#(?:\\.|[^)\\])*\)/sy;
    while (this.#take(layout)) budget.step();
  }

  #checkDepth(depth: number): void {
    if (depth > 2 * DEEPEST_GROUP) unsupported('it is nested too deeply');
  }

  #branches(): Node[] {
    this.#checkDepth(++this.#depth);
    const branches = [this.#sequence()];
    while (this.#take(/\|/y)) branches.push(this.#sequence());
    this.#depth--;
    return branches;
  }

  #choice(): Node {
    const parts = this.#branches();
    return parts.length === 1 ? parts[0] : { kind: 'choice', parts };
  }

  #sequence(): Node {
    const parts: Node[] = [];
    for (this.#skipLayout(); !'|)'.includes(this.#source[this.#at] ?? ')'); this.#skipLayout()) {
      budget.step(STEPS_PER_ATOM);
      parts.push(this.#quantified(this.#atom(), this.#depth));
    }
    return parts.length === 1 ? parts[0] : { kind: 'sequence', parts };
  }

  #quantified(body: Node, depth: number): Node {
    this.#checkDepth(depth);
    this.#skipLayout();
    const found = this.#take(QUANTIFIER);
    if (!found) return body;
    const [, sign, signManner, exact, from, to, rangeManner] = found;
    const least = sign ? Number(sign === '+') : Number(exact ?? from);
    const most = sign === '?' ? 1 : Number(exact ?? (to || Number.POSITIVE_INFINITY));
    if (least > MOST_TURNS || (to && most > MOST_TURNS)) invalid(`a count may be at most ${MOST_TURNS}`);
    if (least > most) invalid('a range of counts runs backwards');
    const manner = signManner ?? rangeManner;
    const node: Node = { kind: 'repetition', body, least, most, lazy: manner === '?' };
    return this.#quantified(manner === '+' ? { kind: 'atomic', body: node } : node, depth + 1);
  }

  #atom(): Node {
    if (this.#take(/\(/y)) return this.#group();
    if (this.#take(QUANTIFIER)) invalid('a quantifier has nothing to repeat');
    const anchor = this.#take(/[$^]|\\[AzZbB]/y)?.[0];
    if (anchor) return { kind: 'leaf', leaf: anchorLeaf(anchor, this.#options), width: 0 };
    const set = this.#take(/\.|\\[dhswDHSW]|\\[pP]\{[^}]*\}?/y)?.[0] ?? this.#bracket();
    if (set) return character(setLeaf(set, this.#options));
    if (this.#take(/\\K/y)) return { kind: 'keep' };
    if (this.#take(/\\G/y)) return { kind: 'search-start' };
    if (this.#take(/\\R/y)) return { kind: 'atomic', body: character(lineBreakLeaf) };
    if (this.#take(/\\X/y)) return { kind: 'atomic', body: character(graphemeLeaf) };
    const reference = this.#reference();
    if (reference) return reference;
    const parts = this.#codePoints().map((code) => character(literalLeaf(code, this.#options)));
    return parts.length === 1 ? parts[0] : { kind: 'sequence', parts };
  }

  #bracket(): string | undefined {
    if (this.#source[this.#at] !== '[') return undefined;
    const start = this.#at;
    let depth = 0;
    do {
      const [token] = this.#take(/\\.|\[\^?\]?|./sy) ?? invalid("a '[' is never closed");
      if (token[0] === '[') this.#checkDepth(++depth);
      else if (token === ']') depth--;
    } while (depth > 0);
    return this.#source.slice(start, this.#at);
  }

  #reference(): Node | undefined {
    const ignoreCase = this.#options.includes('i');
    const named = this.#take(/\\([gk])(?:<([^>]*)>|'([^']*)')/y);
    if (named) {
      const group = this.#groupReference(named[2] ?? named[3]);
      return named[1] === 'g' ? { kind: 'call', group } : { kind: 'backreference', group, ignoreCase };
    }
    const start = this.#at;
    const digits = this.#take(/\\([1-9]\d*)/y)?.[1];
    if (digits && Number(digits) < Math.max(10, this.#groups.length)) {
      return { kind: 'backreference', group: this.#groupReference(digits), ignoreCase };
    }
    this.#at = start;
    return undefined;
  }

  #groupReference(text: string): GroupReference {
    if (/.[-+]\d+$/.test(text)) unsupported('it refers to a group at another level of recursion');
    let group: GroupReference = /^[-+]?\d+$/.test(text) ? Number(text) : text;
    if (typeof group === 'number' && text[0] === '-') group += this.#groups.length;
    if (typeof group === 'number' && text[0] === '+') group += this.#groups.length - 1;
    this.#references.push(group);
    return group;
  }

  #codePoints(): number[] {
    const unicode = this.#take(/\\u(?:([\da-fA-F]{4})|\{ *([\da-fA-F][\da-fA-F ]*)\})/y);
    if (unicode) {
      const codes = (unicode[1] ?? unicode[2])
        .trim()
        .split(/ +/)
        .map((digits) => Number.parseInt(digits, 16));
      return codes.some((code) => code > 0x10ffff || code >> 11 === 0x1b) ? invalid('\\u names no character') : codes;
    }
    const lead = this.#byte();
    if (lead !== undefined) return [lead < 0x80 ? lead : this.#encodedCharacter(lead)];
    const found = this.#take(/\\(?:c|C-)([ -[\]-~])|\\([atnvfre])|\\([^uxcCM])|([^\\])/uy);
    const [, control, letter, escaped, plain] = found ?? invalid('an escape is incomplete');
    if (control) return [control.charCodeAt(0) & 0x1f];
    return [letter ? CONTROLS[letter] : ((escaped ?? plain).codePointAt(0) ?? 0)];
  }

  #byte(): number | undefined {
    const found = this.#take(/\\x([\da-fA-F]{1,2})|\\([0-7]{1,3})/y);
    return found ? Number.parseInt(found[1] ?? found[2], found[1] ? 16 : 8) : undefined;
  }

  #encodedCharacter(lead: number): number {
    const bytes = Array.from({ length: Math.clz32(~(lead << 24)) }, (_, index) => (index ? (this.#byte() ?? 0) : lead));
    const text = Buffer.from(bytes).toString();
    if (bytes.length === 0 || Buffer.from(text).join() !== bytes.join()) invalid('its escaped bytes are not UTF-8');
    return text.codePointAt(0) ?? 0;
  }

  #group(): Node {
    const outer = this.#options;
    const [, on, off = '', end] = this.#take(/\?(?!\))([imxadu]*)(?:-([imx-]*))?([:)])/y) ?? [];
    if (end) {
      const kept = /[adu]/.test(on) ? outer.replace(/[adu]/, '') : outer;
      const stated = new Set(kept + on.replace(/[adu](?=.*[adu])/g, ''));
      this.#options = [...stated].filter((option) => !off.includes(option)).join('');
    }
    const node: Node = end ? { kind: 'sequence', parts: [this.#choice()] } : this.#groupBody();
    // Options that stand alone, as in `a(?i)b|c`, open a group that ends with the one around them.
    if (end !== ')' && !this.#take(/\)/y)) invalid("a '(' is never closed");
    this.#options = outer;
    return node;
  }

  #groupBody(): Node {
    const mark = this.#take(/\?(<?[=!]|[>~])/y)?.[1];
    if (mark === '>' || mark === '~') return { kind: mark === '>' ? 'atomic' : 'absence', body: this.#choice() };
    if (mark?.[0] === '<') return this.#lookbehind(mark === '<!');
    if (mark && this.#inLookbehind) invalid('a lookbehind cannot hold a lookahead');
    if (mark) return { kind: 'look', negated: mark === '!', body: this.#choice() };
    const condition = this.#take(/\?\((?:(\d+)|<([^>]+)>|'([^']+)')\)/y);
    if (condition) {
      const group = this.#groupReference(condition[1] ?? condition[2] ?? condition[3]);
      const [yes, no = NOTHING, extra] = this.#branches();
      return extra ? invalid('a conditional has at most two branches') : { kind: 'condition', group, yes, no };
    }
    const named = this.#take(/\?(?:<([^\d>)-][^>)]*)>|'([^\d')-][^')]*)')/y);
    if (!named && this.#take(/\?/y)) invalid("'(?' starts no known kind of group");
    if (!named && !this.#plainGroupsCapture) return { kind: 'sequence', parts: [this.#choice()] };
    const number = this.#groups.push(NOTHING) - 1;
    const name = named?.[1] ?? named?.[2];
    if (name) this.#names.set(name, [...(this.#names.get(name) ?? []), number]);
    this.#groups[number] = { kind: 'group', number, body: this.#choice() };
    return this.#groups[number];
  }

  #lookbehind(negated: boolean): Node {
    const [outer, groupsBefore] = [this.#inLookbehind, this.#groups.length];
    this.#inLookbehind = true;
    const parts = this.#branches().map((branch): Node => {
      const characters = fixedWidth(branch);
      if (Number.isNaN(characters)) invalid('a lookbehind must have a fixed length');
      return { kind: 'sequence', parts: [{ kind: 'rewind', characters }, branch] };
    });
    if (negated && this.#groups.length > groupsBefore) invalid('a negative lookbehind cannot capture');
    this.#inLookbehind = outer;
    return { kind: 'look', negated, body: { kind: 'choice', parts } };
  }
}
