import type { Node, Parameter } from './ast.ts';
import { parseExpression, parseKey, parseList } from './expressions.ts';
import type { Lexer } from './lexer.ts';
import { parseNumber } from './numbers.ts';
import { parsePrimary } from './primaries.ts';
import { parseBlock } from './statements.ts';

/** Parameters up to and including `closer`. */
export function parseParameters(lexer: Lexer, closer: '|' | ')'): Parameter[] {
  const parameters: Parameter[] = [];
  while (!lexer.is(closer)) {
    parameters.push(parseParameter(lexer));
    if (!lexer.accept(',')) break;
  }
  if (!lexer.accept(closer)) lexer.unexpected(`',' or '${closer}' after the parameter`);
  return parameters;
}

function parseParameter(lexer: Lexer): Parameter {
  const { start } = lexer;
  const type = lexer.is('type-name') ? parseType(lexer) : undefined;
  const capturesRest = lexer.accept('*');
  if (!lexer.is('variable')) lexer.unexpected('a parameter, such as $name');
  const at = lexer.start;
  const name = lexer.take();
  const value = lexer.accept('=') ? parseExpression(lexer) : undefined;
  return { start, end: lexer.previousEnd, at, name, type, default: value, capturesRest };
}

function parseType(lexer: Lexer): Node {
  if (!lexer.is('type-name')) lexer.unexpected('a type');
  const target = parsePrimary(lexer);
  const at = lexer.start;
  if (!lexer.accept('[')) return target;
  const keys = parseList(lexer, ']', parseKey, false);
  return { kind: 'access', start: target.start, end: lexer.previousEnd, at, target, keys };
}

export function parseReturnType(lexer: Lexer): Node | undefined {
  return lexer.accept('>>') ? parseType(lexer) : undefined;
}

function parseOptionalParameters(lexer: Lexer): Parameter[] {
  return lexer.accept('(') || lexer.accept('group-start') ? parseParameters(lexer, ')') : [];
}

/** Skips the keyword, and takes the name after it. */
function parseDefinedName(lexer: Lexer): string {
  lexer.next();
  if (!lexer.is('name') && !lexer.is('word') && !lexer.is('type-name')) lexer.unexpected('a name');
  return lexer.take();
}

export function parseClass(lexer: Lexer): Node {
  const { start, namespace } = lexer;
  const name = namespace + parseDefinedName(lexer);
  const parameters = parseOptionalParameters(lexer);
  let parent: string | undefined;
  if (lexer.is('inherits')) {
    if (lexer.peek() === 'default') {
      lexer.next();
      parent = lexer.take();
    } else parent = parseDefinedName(lexer);
  }
  lexer.namespace = `${name}::`;
  const body = parseBlock(lexer);
  lexer.namespace = namespace;
  return { kind: 'class', start, end: lexer.previousEnd, at: start, name, parameters, parent, body };
}

export function parseDefine(lexer: Lexer): Node {
  const { start } = lexer;
  const name = lexer.namespace + parseDefinedName(lexer);
  const parameters = parseOptionalParameters(lexer);
  const body = parseBlock(lexer);
  return { kind: 'define', start, end: lexer.previousEnd, at: start, name, parameters, body };
}

export function parseFunction(lexer: Lexer): Node {
  const { start } = lexer;
  const name = parseDefinedName(lexer);
  const parameters = parseOptionalParameters(lexer);
  const returnType = parseReturnType(lexer);
  const body = parseBlock(lexer);
  return { kind: 'function', start, end: lexer.previousEnd, at: start, name, parameters, returnType, body };
}

export function parseNode(lexer: Lexer): Node {
  const { start } = lexer;
  lexer.next();
  const hosts = [parseHost(lexer)];
  while (lexer.accept(',') && !lexer.is('{') && !lexer.is('inherits')) hosts.push(parseHost(lexer));
  const parent = lexer.accept('inherits') ? parseHost(lexer) : undefined;
  const body = parseBlock(lexer);
  return { kind: 'node', start, end: lexer.previousEnd, at: start, hosts, parent, body };
}

function parseHost(lexer: Lexer): Node {
  const { token, start } = lexer;
  if (token === 'string' || token === '"' || token === 'default' || token === 'regexp') return parsePrimary(lexer);
  if (token === 'word') return parsePrimary(lexer);
  const labels: string[] = [];
  do {
    labels.push(lexer.value);
    if (lexer.is('number')) parseNumber(lexer);
    else lexer.expect('name', "a node's name");
  } while (lexer.accept('.'));
  return { kind: 'string', start, end: lexer.previousEnd, at: start, value: labels.join('.') };
}

/** An alias, a mapping or a definition, from the keyword `type`. */
export function parseTypeStatement(lexer: Lexer): Node {
  const { start } = lexer;
  lexer.next();
  const left = parseType(lexer);
  if (left.kind !== 'type-name') {
    lexer.expect('=');
    const mapping = parseExpression(lexer);
    return { kind: 'type-mapping', start, end: mapping.end, at: start, type: left, mapping };
  }
  const { name } = left;
  if (lexer.accept('=')) {
    const type = parseAliased(lexer);
    return { kind: 'type-alias', start, end: type.end, at: start, name, type };
  }
  const parent = lexer.accept('inherits') ? lexer.value : undefined;
  if (parent !== undefined) lexer.expect('type-name', 'a type');
  const body = parseBlock(lexer);
  return { kind: 'type-definition', start, end: lexer.previousEnd, at: start, name, parent, body };
}

/** `Object { … }` is short for `Object[{ … }]`. */
function parseAliased(lexer: Lexer): Node {
  if (!['type-name', '{', '[', 'list-start'].includes(lexer.token)) lexer.unexpected('a type');
  const target = parseExpression(lexer);
  if (target.kind !== 'type-name' || !lexer.is('{')) return target;
  const hash = parsePrimary(lexer);
  return { kind: 'access', start: target.start, end: hash.end, at: hash.start, target, keys: [hash] };
}
