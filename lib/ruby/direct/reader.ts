import { decline } from './decline.ts';
import type { Token } from './lexer.ts';

/** Where the parser is: among the tokens, and among the blocks that have local variables. */
export class Reader {
  at = 0;
  slotCount = 0;
  readonly #tokens: readonly Token[];
  readonly #scopes: Map<string, number>[] = [new Map()];

  constructor(tokens: readonly Token[]) {
    this.#tokens = tokens;
  }

  peek(ahead = 0): Token {
    return this.#tokens[this.at + ahead] ?? decline('an early end');
  }

  sees(kind: string): boolean {
    return this.peek().kind === kind;
  }

  next(): Token {
    const token = this.peek();
    this.at++;
    return token;
  }

  accept(kind: string): boolean {
    if (!this.sees(kind)) return false;
    this.at++;
    return true;
  }

  acceptEndOfStatement(): boolean {
    return this.accept(';') || this.accept('\n');
  }

  expect(kind: string): string {
    return this.sees(kind) ? this.next().text : this.unexpected();
  }

  unexpected(): never {
    return decline(`syntax at ${this.peek().kind}`);
  }

  /** One or more, with commas between. */
  several<Item>(read: () => Item): Item[] {
    const items = [read()];
    while (this.accept(',')) items.push(read());
    return items;
  }

  /** Any number, up to a closing bracket. */
  listUntil<Item>(closing: string, read: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.sees(closing)) {
      items.push(read());
      if (!this.accept(',')) break;
    }
    this.accept('\n');
    this.expect(closing);
    return items;
  }

  slotOf(name: string): number | undefined {
    return this.#scopes.findLast((scope) => scope.has(name))?.get(name);
  }

  /** A variable belongs to the block that first assigns it. */
  assigned(name: string): number {
    return this.slotOf(name) ?? this.declare(name);
  }

  /** In the innermost block, where it hides any other of its name. */
  declare(name: string): number {
    const scope = this.#scopes[this.#scopes.length - 1];
    if (!/^[a-z_]\w*$/.test(name) || (scope.has(name) && name !== '_')) decline(`a variable named ${name}`);
    if (!scope.has(name)) scope.set(name, this.slotCount);
    return this.slotCount++;
  }

  enterBlock(): void {
    this.#scopes.push(new Map());
  }

  /** Gives the slots of its own variables. */
  leaveBlock(): number[] {
    return [...(this.#scopes.pop()?.values() ?? [])];
  }
}
