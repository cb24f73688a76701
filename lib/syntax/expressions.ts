import type { BinaryOperator, HashEntry, Lambda, Node, SelectorOption } from './ast.ts';
import { parseParameters, parseReturnType } from './definitions.ts';
import type { Lexer } from './lexer.ts';
import { parsePrimary } from './primaries.ts';
import { parseCollector, parseResource } from './resources.ts';
import { parseBlock } from './statements.ts';
import type { Token } from './tokens.ts';

/** Loosest first. All group to the left. */
const LEVELS: readonly (readonly Token[])[] = [
  ['or'],
  ['and'],
  ['?'],
  ['<', '<=', '>', '>='],
  ['==', '!='],
  ['<<', '>>'],
  ['+', '-'],
  ['*', '/', '%'],
  ['=~', '!~'],
  ['in'],
];
const PRECEDENCE = new Map(LEVELS.flatMap((tokens, level) => tokens.map((token) => [token, level + 1] as const)));
const UNARY_PRECEDENCE = LEVELS.length;
const BEYOND_EXPRESSIONS = new Set<Node['kind']>([
  'assignment',
  'relationship',
  'resource',
  'resource-defaults',
  'resource-override',
]);

/** A link of a chain such as `a + b + c` deepens the tree, but costs less stack than a nested expression. */
export const CHAIN_LINK = 0.4;

/** The widest form of expression: it may be an assignment, a relationship or a resource. */
export function parseAssignment(lexer: Lexer): Node {
  const target = parseRelationship(lexer);
  const { token: operator, start: at, depth } = lexer;
  if (operator !== '=' && operator !== '+=' && operator !== '-=') return target;
  lexer.descend();
  lexer.next();
  const value = parseAssignment(lexer);
  lexer.depth = depth;
  return { kind: 'assignment', start: target.start, end: value.end, at, operator, target, value };
}

function parseRelationship(lexer: Lexer): Node {
  const { depth } = lexer;
  let left = parseResource(lexer);
  for (;;) {
    const { token: operator, start: at } = lexer;
    if (operator !== '->' && operator !== '~>' && operator !== '<-' && operator !== '<~') break;
    lexer.descend(CHAIN_LINK);
    lexer.next();
    const right = parseResource(lexer);
    left = { kind: 'relationship', start: left.start, end: right.end, at, operator, left, right };
  }
  lexer.depth = depth;
  return left;
}

/** Takes only the operators that bind more tightly than `floor`. `first` is its first operand, if already parsed. */
export function parseExpression(lexer: Lexer, floor = 0, first?: Node): Node {
  const { depth } = lexer;
  lexer.descend();
  let left = first ?? parseUnary(lexer);
  for (; ; lexer.descend(CHAIN_LINK)) {
    const { token, start: at } = lexer;
    const precedence = PRECEDENCE.get(token);
    if (precedence === undefined) {
      const longer = parseSuffix(lexer, left);
      if (!longer) break;
      left = longer;
    } else if (precedence <= floor) break;
    else if (token === '?') left = parseSelector(lexer, left);
    else {
      lexer.next();
      const right = parseExpression(lexer, precedence);
      left = { kind: 'binary', start: left.start, end: right.end, at, operator: token as BinaryOperator, left, right };
    }
  }
  lexer.depth = depth;
  return left;
}

function parseUnary(lexer: Lexer): Node {
  const { token, start } = lexer;
  if (token !== '!' && token !== '-' && token !== '*') return parsePrimary(lexer);
  lexer.next();
  const operand = parseExpression(lexer, UNARY_PRECEDENCE);
  const kind = token === '!' ? 'not' : token === '-' ? 'negate' : 'splat';
  return { kind, start, end: operand.end, at: start, operand };
}

function parseSuffix(lexer: Lexer, target: Node): Node | undefined {
  const { start } = target;
  const at = lexer.start;
  switch (lexer.token) {
    case '[': {
      lexer.next();
      if (lexer.is(']')) lexer.unexpected('an index or key');
      const keys = parseList(lexer, ']', parseKey);
      return { kind: 'access', start, end: lexer.previousEnd, at, target, keys };
    }
    case '(': {
      lexer.next();
      const list = parseList(lexer, ')', parseAssignment);
      const lambda = parseLambda(lexer);
      const end = lexer.previousEnd;
      return { kind: 'call', start, end, at: start, callee: target, arguments: list, lambda, statement: false };
    }
    case '.': {
      lexer.next();
      if (!lexer.is('name') && !lexer.is('type')) lexer.unexpected("a function's name after '.'");
      const callee = parseName(lexer);
      const list = parseMethodArguments(lexer);
      const lambda = parseLambda(lexer);
      return {
        kind: 'method-call',
        start,
        end: lexer.previousEnd,
        at,
        receiver: target,
        callee,
        arguments: list,
        lambda,
      };
    }
    case '<|':
    case '<<|':
      return parseCollector(lexer, target);
    default:
      return undefined;
  }
}

/** Unlike a plain call's, these can't end in a comma. */
function parseMethodArguments(lexer: Lexer): Node[] {
  if (!lexer.accept('(') || lexer.accept(')')) return [];
  return parseList(lexer, ')', parseAssignment, false);
}

export function parseName(lexer: Lexer): Node {
  const { start, end } = lexer;
  return { kind: 'name', start, end, at: start, name: lexer.take() };
}

/** An element of an array, or a key or value of a hash. */
export function parseElement(lexer: Lexer): Node {
  return parseBareKeyword(lexer) ?? parseAssignment(lexer);
}

/** What stands between the brackets of an access. Only before a `=>` may it be more than a plain expression. */
export function parseKey(lexer: Lexer): Node {
  const key = parseAssignment(lexer);
  if (BEYOND_EXPRESSIONS.has(key.kind) && !lexer.is('=>')) {
    lexer.unexpected("'=>'", "Look for a missing ']', or put this key in parentheses.");
  }
  return key;
}

function isBareKeyword({ token }: Lexer): boolean {
  return token === 'type' || token === 'function';
}

/** In a collection, `type` and `function` are plain strings. */
function parseBareKeyword(lexer: Lexer): Node | undefined {
  const { start, end } = lexer;
  if (!isBareKeyword(lexer)) return undefined;
  const following = lexer.peek();
  if (following !== ',' && following !== '=>' && following !== ']' && following !== '}' && following !== ')')
    return undefined;
  return { kind: 'string', start, end, at: start, value: lexer.take() };
}

/** Items up to and including `closer`. Each run of `key => value` items becomes one hash. `endComma` lets a comma end them. */
export function parseList(lexer: Lexer, closer: Token, parseItem: (lexer: Lexer) => Node, endComma = true): Node[] {
  const items: Node[] = [];
  const parseNext = (): Node => (isBareKeyword(lexer) && lexer.peek() === '=>' ? parseElement : parseItem)(lexer);
  const ended = (): boolean => endComma && lexer.is(closer);
  while (!ended()) {
    let item: Node | undefined = parseNext();
    const entries: HashEntry[] = [];
    while (item && lexer.is('=>')) {
      entries.push(parseEntry(lexer, item));
      item = lexer.accept(',') && !ended() ? parseNext() : undefined;
    }
    if (entries.length > 0) {
      const { start } = entries[0];
      items.push({ kind: 'hash', start, end: entries[entries.length - 1].end, at: start, entries });
    }
    if (!item) break;
    items.push(item);
    if (!lexer.accept(',')) break;
  }
  if (!lexer.accept(closer)) lexer.unexpected(`',' or '${closer}'`);
  return items;
}

export function parseEntry(lexer: Lexer, key: Node): HashEntry {
  const at = lexer.start;
  lexer.expect('=>');
  const value = parseElement(lexer);
  return { start: key.start, end: value.end, at, key, value };
}

function parseLambda(lexer: Lexer): Lambda | undefined {
  const { start } = lexer;
  if (!lexer.accept('|')) return undefined;
  const parameters = parseParameters(lexer, '|');
  const returnType = parseReturnType(lexer);
  const body = parseBlock(lexer);
  return { kind: 'lambda', start, end: lexer.previousEnd, at: start, parameters, returnType, body };
}

function parseSelector(lexer: Lexer, test: Node): Node {
  const { start } = test;
  lexer.next();
  const braced = lexer.accept('{');
  const options = [parseSelectorOption(lexer)];
  if (braced) {
    while (lexer.accept(',') && !lexer.is('}')) options.push(parseSelectorOption(lexer));
    lexer.expect('}', "',' or '}'");
  }
  return { kind: 'selector', start, end: lexer.previousEnd, at: start, test, options };
}

function parseSelectorOption(lexer: Lexer): SelectorOption {
  const match = parseExpression(lexer);
  const at = lexer.start;
  lexer.expect('=>');
  const value = parseExpression(lexer);
  return { start: match.start, end: value.end, at, match, value };
}
