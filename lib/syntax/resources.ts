import type { Attribute, HashEntry, Node, ResourceBody, ResourceForm } from './ast.ts';
import { hintingAtBolt } from './bolt.ts';
import { CHAIN_LINK, parseExpression, parseName } from './expressions.ts';
import { blamed } from './findings.ts';
import type { Lexer } from './lexer.ts';
import { isStatementFunction, statementCall } from './statements.ts';
import { KEYWORDS } from './tokens.ts';

/** An expression, with the resource bodies or attributes that may follow it in braces. */
export function parseResource(lexer: Lexer): Node {
  const { start, depth } = lexer;
  const form = parseForm(lexer);
  let node = lexer.is('class') && lexer.peek() === '{' ? parseName(lexer) : parseExpression(lexer);
  if (form !== 'regular' && !lexer.is('{')) lexer.fail(start, `Only a resource can be ${form}`);
  while (lexer.accept('{')) {
    lexer.descend(CHAIN_LINK);
    const left = node;
    const parseBraces = (): Node =>
      startsAttributes(lexer) ? parseUntitled(lexer, left, form) : parseTitled(lexer, left, form, start);
    node = isApply(left) ? hintingAtBolt(parseBraces) : parseBraces();
  }
  lexer.depth = depth;
  return node;
}

/** Of several marks, the first counts. */
function parseForm(lexer: Lexer): ResourceForm {
  const { token } = lexer;
  if (token !== '@' && token !== '@@') return 'regular';
  while (lexer.is('@') || lexer.is('@@')) lexer.next();
  return token === '@' ? 'virtual' : 'exported';
}

function isApply(node: Node): boolean {
  return node.kind === 'call' && node.callee.kind === 'name' && node.callee.name === 'apply';
}

function isAttributeName({ token }: Lexer): boolean {
  return token === 'name' || token === '*' || (KEYWORDS.has(token) && token !== 'true' && token !== 'false');
}

function startsAttributes(lexer: Lexer): boolean {
  if (!isAttributeName(lexer)) return lexer.is('}') || lexer.is(',');
  const following = lexer.peek();
  return following === '=>' || following === '+>';
}

function parseTitled(lexer: Lexer, type: Node, form: ResourceForm, start: number): Node {
  const bodies: ResourceBody[] = [];
  do {
    const title = parseExpression(lexer);
    lexer.expect(':', "':' after the resource's title");
    const attributes = parseAttributes(lexer);
    bodies.push({ start: title.start, end: lexer.previousEnd, at: title.start, title, attributes });
  } while (lexer.accept(';') && !lexer.is('}'));
  lexer.expect('}', "',', ';' or '}'");
  return { kind: 'resource', start, end: lexer.previousEnd, at: start, form, type, bodies };
}

/** Attributes with no title are defaults, an override, or the hash in a call such as `notice { a => 1 }`. */
function parseUntitled(lexer: Lexer, left: Node, form: ResourceForm): Node {
  const brace = lexer.previousEnd - 1;
  const attributes = parseAttributes(lexer);
  lexer.expect('}', "',' or '}'");
  const { start } = left;
  const end = lexer.previousEnd;
  if (left.kind === 'type-name') {
    return { kind: 'resource-defaults', start, end, at: start, form, type: left, attributes };
  }
  if (left.kind === 'access')
    return { kind: 'resource-override', start, end, at: start, form, target: left, attributes };
  if (form === 'regular' && left.kind === 'name' && attributes.every(isPlain)) {
    const hash: Node = { kind: 'hash', start: brace, end, at: brace, entries: attributes.map(toEntry) };
    // Validation refuses the sequence, whose name has no effect.
    return isStatementFunction(left)
      ? statementCall(left, [hash])
      : { kind: 'sequence', start, end, at: start, body: [left, hash] };
  }
  lexer.fail(blamed(left), 'Only a resource type or reference can be followed by attributes in braces');
}

function isPlain({ name, operator }: Attribute): boolean {
  return name !== '*' && operator === '=>';
}

function toEntry({ start, end, at, name, value }: Attribute): HashEntry {
  return { start, end, at, key: { kind: 'string', start, end: start + name.length, at: start, value: name }, value };
}

function parseAttributes(lexer: Lexer): Attribute[] {
  const attributes: Attribute[] = [];
  lexer.accept(',');
  if (!isAttributeName(lexer)) return attributes;
  do attributes.push(parseAttribute(lexer));
  while (lexer.accept(',') && isAttributeName(lexer));
  return attributes;
}

function parseAttribute(lexer: Lexer): Attribute {
  const { start } = lexer;
  const name = lexer.is('*') ? '*' : lexer.value;
  lexer.next();
  const operator = name !== '*' && lexer.is('+>') ? '+>' : '=>';
  lexer.expect(operator);
  const value = parseExpression(lexer);
  return { start, end: value.end, at: start, name, operator, value };
}

export function parseCollector(lexer: Lexer, type: Node): Node {
  const exported = lexer.is('<<|');
  const closer = exported ? '|>>' : '|>';
  lexer.next();
  const query = lexer.is(closer) ? undefined : parseExpression(lexer);
  lexer.expect(closer);
  let attributes: Attribute[] = [];
  if (lexer.accept('{')) {
    attributes = parseAttributes(lexer);
    lexer.expect('}', "',' or '}'");
  }
  const { start } = type;
  return { kind: 'collector', start, end: lexer.previousEnd, at: start, type, exported, query, attributes };
}
