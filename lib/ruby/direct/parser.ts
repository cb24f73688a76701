// A part of Ruby's grammar. All that it accepts must be valid Ruby, even in a branch that never runs.

import { Float } from '../../values/numbers.ts';
import { decline } from './decline.ts';
import { tokenize } from './lexer.ts';
import { Pattern, RubySymbol } from './objects.ts';
import { Reader } from './reader.ts';
import { FINISH, INSERT, INSERTED, type Script } from './scanner.ts';
import { type BlockNode, type CallNode, callOf, NIL, type Node, type Target } from './tree.ts';

const LEVELS = ['.. ...', '||', '&&', '== != === =~ !~ <=>', '< <= > >=', '<<', '+ -', '* / %'];
const PRECEDENCE = new Map(LEVELS.flatMap((marks, level) => marks.split(' ').map((mark) => [mark, level])));
/** The levels at which `a == b == c` is an error. */
const UNCHAINED = [0, 3];
const ENDS_BODY = new Set(['end', 'else', 'elsif', 'when', '}', ')', FINISH]);
const STARTS_ARGUMENT = new Set(['STRING', '"', 'VARIABLE', 'CONSTANT', 'NAME', 'NUMBER', 'SYMBOL']);
const ASSIGNMENTS = new Set(['=', '+=', '-=', '*=', '||=', '&&=']);
const DEEPEST = 100;

export function parse(script: Script): { body: Node; slotCount: number } {
  const parser = new Parser(script);
  const body = parser.body(false);
  parser.expect(FINISH);
  return { body, slotCount: parser.slotCount };
}

class Parser extends Reader {
  readonly #texts: readonly string[];
  /** The one place where a call may start that has arguments but no parentheses. */
  #commandAt = -1;
  /** Here, a `do` would belong to something further out. */
  #leavesDo = false;
  #depth = 0;

  constructor({ code, texts }: Script) {
    super(tokenize(code));
    this.#texts = texts;
  }

  /** `next` may stand only in a block, and where no value is needed. */
  body(mayJump: boolean): Node {
    if (++this.#depth > DEEPEST) decline('deep nesting');
    const items: Node[] = [];
    for (let isAtStart = true; ; isAtStart = false) {
      while (this.acceptEndOfStatement()) isAtStart = true;
      if (ENDS_BODY.has(this.peek().kind)) break;
      if (!isAtStart) this.unexpected();
      items.push(this.#statement(mayJump));
    }
    this.#depth--;
    return items.length === 1 ? items[0] : { kind: 'sequence', items };
  }

  #statement(mayJump: boolean): Node {
    if (this.sees('TEXT')) return { kind: 'text', text: this.#texts[Number(this.next().text)] };
    if (this.accept(INSERT)) {
      this.expect('(');
      const value = this.#bodyUntil(')');
      this.expect(INSERTED);
      return { kind: 'insert', value };
    }
    let node = this.#unmodified(mayJump);
    for (;;) {
      if (this.accept('if')) node = { kind: 'if', test: this.#expression(), yes: node, no: NIL };
      else if (this.accept('unless')) node = { kind: 'if', test: this.#expression(), yes: NIL, no: node };
      else return node;
    }
  }

  #unmodified(mayJump: boolean): Node {
    if (mayJump && this.accept('next')) return { kind: 'next' };
    if (this.sees('if') || this.sees('unless') || this.sees('case')) return this.#choice(this.next().kind, mayJump);
    if (this.accept('for')) return this.#for();
    if (!this.sees('NAME') || this.peek(1).kind !== ',') return this.#expression();
    const target = this.several(() => this.assigned(this.expect('NAME')));
    this.expect('=');
    return { kind: 'setLocal', target, value: this.#argument() };
  }

  #bodyUntil(closing: string, mayJump = false): Node {
    const body = this.body(mayJump);
    this.expect(closing);
    return body;
  }

  #choice(keyword: string, mayJump: boolean): Node {
    const test = this.#expression();
    if (keyword === 'case') {
      while (this.acceptEndOfStatement());
      const subject: Node = { kind: 'local', slot: this.slotCount++ };
      this.expect('when');
      const keep: Node = { kind: 'setLocal', target: subject.slot, value: test };
      return { kind: 'sequence', items: [keep, this.#when(subject, mayJump)] };
    }
    const first = this.#branch(mayJump);
    if (keyword === 'unless') return { kind: 'if', test, yes: this.#else(mayJump), no: first };
    return {
      kind: 'if',
      test,
      yes: first,
      no: this.accept('elsif') ? this.#choice('if', mayJump) : this.#else(mayJump),
    };
  }

  #when(subject: Node, mayJump: boolean): Node {
    const tests = this.several((): Node => callOf(this.#argument(), '===', subject));
    const test = tests.reduce((left, right) => ({ kind: 'or', left, right }));
    const yes = this.#branch(mayJump);
    return { kind: 'if', test, yes, no: this.accept('when') ? this.#when(subject, mayJump) : this.#else(mayJump) };
  }

  #branch(mayJump: boolean): Node {
    if (this.acceptEndOfStatement()) this.accept('then');
    else this.expect('then');
    return this.body(mayJump);
  }

  #else(mayJump: boolean): Node {
    if (this.accept('else')) return this.#bodyUntil('end', mayJump);
    this.expect('end');
    return NIL;
  }

  /** It is `each`, but its variables outlive it. */
  #for(): Node {
    const parameters = this.several(() => this.assigned(this.expect('NAME')));
    this.expect('in');
    const receiver = this.#withoutDo(() => this.#argument());
    if (!this.acceptEndOfStatement()) this.expect('do');
    return { ...callOf(receiver, 'each'), block: { parameters, slots: [], body: this.#bodyUntil('end', true) } };
  }

  #withoutDo<Result>(read: () => Result): Result {
    const before = this.#leavesDo;
    this.#leavesDo = true;
    const result = read();
    this.#leavesDo = before;
    return result;
  }

  #expression(): Node {
    let left = this.#negation();
    while (this.sees('and') || this.sees('or')) {
      left = { kind: this.next().kind === 'and' ? 'and' : 'or', left, right: this.#negation() };
    }
    return left;
  }

  #negation(): Node {
    if (this.accept('not')) {
      const { kind, isAfterSpace } = this.peek();
      // `not(a) && b` negates only `a`.
      if (!isAfterSpace || !(kind === '(' || STARTS_ARGUMENT.has(kind))) this.unexpected();
      return callOf(this.#negation(), '!');
    }
    this.#commandAt = this.sees('!') ? this.at + 1 : this.at;
    return this.#argument();
  }

  #argument(): Node {
    if (++this.#depth > DEEPEST) decline('deep nesting');
    let node = this.#binary(0);
    if (this.accept('?')) {
      const yes = this.#argument();
      this.expect(':');
      node = { kind: 'if', test: node, yes, no: this.#argument() };
    }
    this.#depth--;
    return node;
  }

  #binary(lowest: number): Node {
    let left = this.#operand();
    for (;;) {
      const level = PRECEDENCE.get(this.peek().kind) ?? -1;
      if (level < lowest) return left;
      left = operation(left, this.next().kind, this.#binary(level + 1));
      if (UNCHAINED.includes(level) && PRECEDENCE.get(this.peek().kind) === level) this.unexpected();
    }
  }

  #operand(): Node {
    if (this.accept('!')) return callOf(this.#operand(), '!');
    const start = this.at;
    const mayBeCommand = start === this.#commandAt;
    if (this.sees('NAME') && ASSIGNMENTS.has(this.peek(1).kind)) this.assigned(this.peek().text);
    let node = this.#primary(mayBeCommand);
    let isAssignable = this.at === start + 1;
    for (;;) {
      if (this.sees('.') || this.sees('&.')) {
        const skipsNil = this.next().kind === '&.';
        node = { ...this.#call(this.expect('NAME'), mayBeCommand), receiver: node, skipsNil };
        isAssignable = false;
      } else if (this.sees('[') && !this.peek().isAfterSpace) {
        this.next();
        node = callOf(node, '[]', ...this.listUntil(']', () => this.#argument()));
        isAssignable = true;
      } else return isAssignable && ASSIGNMENTS.has(this.peek().kind) ? this.#assignment(node) : node;
    }
  }

  #assignment(target: Node): Node {
    const mark = this.next().kind.slice(0, -1);
    const value = this.#argument();
    if (mark === '') return assignmentOf(target, value);
    // The target is evaluated twice.
    const parts = target.kind === 'call' ? [target.receiver ?? NIL, ...target.args] : [];
    if (!parts.every(({ kind }) => ['local', 'variable', 'literal'].includes(kind))) decline(`${mark}= on an element`);
    if (target.kind === 'call' && !['literal', 'array', 'hash'].includes(value.kind)) decline(`${mark}= on an element`);
    if (mark === '||' || mark === '&&') return operation(target, mark, assignmentOf(target, value));
    return assignmentOf(target, operation(target, mark, value));
  }

  #primary(mayBeCommand: boolean): Node {
    const { kind, text } = this.next();
    const opensArguments = this.sees('(') && !this.peek().isAfterSpace;
    switch (kind) {
      case 'VARIABLE':
        return { kind: 'variable', name: text };
      case 'NAME': {
        if (text === 'defined?') return this.#defined(opensArguments);
        const slot = opensArguments ? undefined : this.slotOf(text);
        return slot === undefined ? this.#call(text, mayBeCommand) : { kind: 'local', slot };
      }
      case 'CONSTANT':
        return opensArguments ? this.#call(text, false) : { kind: 'constant', name: text };
      case '"': {
        const items: Node[] = [];
        while (!this.accept('end"')) items.push(this.accept('#{') ? this.#bodyUntil('}') : this.#primary(false));
        return items.length === 1 && isText(items[0]) ? items[0] : { kind: 'string', items };
      }
      case 'WORDS':
        return { kind: 'array', items: (text.match(/[^ \t\n]+/g) ?? []).map((value) => ({ kind: 'literal', value })) };
      case '(':
        return this.#bodyUntil(')');
      case '[':
        return { kind: 'array', items: this.listUntil(']', () => this.#argument()) };
      case '{':
        return { kind: 'hash', items: this.listUntil('}', () => this.#pair()).flat() };
      case 'if':
      case 'unless':
      case 'case':
        return this.#choice(kind, false);
      default:
        return literalOf(kind, text);
    }
  }

  #pair(): Node[] {
    const key = this.#argument();
    this.expect('=>');
    return [key, this.#argument()];
  }

  #defined(hasParentheses: boolean): Node {
    if (hasParentheses) this.next();
    const name = this.expect('VARIABLE');
    if (hasParentheses) this.expect(')');
    // Without them, it would take in the operators that follow.
    else if (![';', '\n', 'then', 'and', 'or'].includes(this.peek().kind)) this.unexpected();
    return { kind: 'defined', name };
  }

  #call(name: string, mayBeCommand: boolean): CallNode {
    let args: Node[] = [];
    if (this.sees('(') && !this.peek().isAfterSpace) {
      this.next();
      if (this.accept('&')) {
        const block = this.expect('SYMBOL');
        this.expect(')');
        return { kind: 'call', name, args, block };
      }
      args = this.listUntil(')', () => this.#argument());
    } else if (mayBeCommand && STARTS_ARGUMENT.has(this.peek().kind)) {
      return { kind: 'call', name, args: this.#withoutDo(() => this.several(() => this.#argument())) };
    }
    if (this.accept('{')) return { kind: 'call', name, args, block: this.#block('}') };
    return { kind: 'call', name, args, block: !this.#leavesDo && this.accept('do') ? this.#block('end') : undefined };
  }

  #block(closing: string): BlockNode {
    this.enterBlock();
    const parameters = this.accept('|') ? this.#parametersUntil('|') : [];
    const body = this.#bodyUntil(closing, true);
    return { parameters, body, slots: this.leaveBlock() };
  }

  #parametersUntil(closing: string): Target[] {
    const targets = this.several(() =>
      this.accept('(') ? this.#parametersUntil(')') : this.declare(this.expect('NAME')),
    );
    if (closing === ')' && targets.length === 1) this.unexpected();
    this.expect(closing);
    return targets;
  }
}

function isText(node: Node): boolean {
  return node.kind === 'literal' && typeof node.value === 'string';
}

function operation(left: Node, mark: string, right: Node): Node {
  if (mark === '&&' || mark === '||') return { kind: mark === '&&' ? 'and' : 'or', left, right };
  return mark === '!~' ? callOf(callOf(left, '=~', right), '!') : callOf(left, mark, right);
}

function assignmentOf(target: Node, value: Node): Node {
  if (target.kind === 'local') return { kind: 'setLocal', target: target.slot, value };
  if (target.kind === 'variable') return { kind: 'setVariable', name: target.name, value };
  if (target.kind !== 'call' || target.name !== '[]') decline('an assignment');
  return { ...target, name: '[]=', args: [...target.args, value] };
}

function literalOf(kind: string, text: string): Node {
  if (kind === 'nil') return NIL;
  if (kind === 'STRING') return { kind: 'literal', value: text };
  if (kind === 'true' || kind === 'false') return { kind: 'literal', value: kind === 'true' };
  if (kind === 'SYMBOL') return { kind: 'literal', value: new RubySymbol(text) };
  if (kind === 'REGEXP') return { kind: 'literal', value: new Pattern(text) };
  if (kind !== 'NUMBER') decline(`syntax at ${kind}`);
  return { kind: 'literal', value: text.includes('.') ? new Float(Number(text)) : Number(text) + 0 };
}
