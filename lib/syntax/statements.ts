import type { Body, Call, Name, Node } from './ast.ts';
import { hintingAtBolt } from './bolt.ts';
import { parseAssignment } from './expressions.ts';
import type { Lexer } from './lexer.ts';
import { STATEMENT_STARTS } from './tokens.ts';

/** The functions that may be called without parentheses. */
const STATEMENT_FUNCTIONS = new Set([
  'break',
  'contain',
  'debug',
  'err',
  'fail',
  'import',
  'include',
  'info',
  'next',
  'notice',
  'realize',
  'require',
  'return',
  'tag',
  'warning',
]);

export function isStatementFunction(node: Node | undefined): node is Name {
  return node?.kind === 'name' && STATEMENT_FUNCTIONS.has(node.name);
}

export function statementCall(callee: Name, list: readonly Node[]): Call {
  const { start } = callee;
  const { end } = list[list.length - 1];
  return { kind: 'call', start, end, at: start, callee, arguments: list, lambda: undefined, statement: true };
}

export function parseBlock(lexer: Lexer): Body {
  lexer.expect('{');
  const body = parseStatements(lexer, '}');
  lexer.next();
  return body;
}

/** Stops on `closer`. `first` is the first expression, if it is already parsed. */
export function parseStatements(lexer: Lexer, closer: '}' | 'end', first?: Node): Body {
  const opener = lexer.previousEnd - 1;
  const body: Node[] = [];
  let previous: Node | undefined;
  let strayComma: number | undefined;
  for (let parsed = first; parsed || !lexer.is(closer); parsed = undefined) {
    if (strayComma !== undefined && !STATEMENT_STARTS.has(lexer.token)) break;
    if (!parsed && lexer.is('end')) {
      lexer.unexpected(`'}' to close the block from line ${lexer.lineOf(opener)}`);
    }
    if (previous) lexer.accept(';');
    const afterPlan = previous?.kind === 'name' && previous.name === 'plan';
    const node: Node = parsed ?? (afterPlan ? hintingAtBolt(() => parseAssignment(lexer)) : parseAssignment(lexer));
    if (isStatementFunction(previous)) {
      previous = body[body.length - 1] = statementCall(previous, parseRestOfList(lexer, node));
      continue;
    }
    if (lexer.is(',')) {
      strayComma ??= lexer.start;
      parseRestOfList(lexer, node);
    }
    previous = node.kind === 'call' ? { ...node, statement: true } : node;
    body.push(previous);
  }
  if (strayComma !== undefined) {
    lexer.fail(strayComma, "Found a ',' between statements", "Put a function's arguments in parentheses.");
  }
  return body;
}

function parseRestOfList(lexer: Lexer, first: Node): Node[] {
  const list = [first];
  while (lexer.accept(',')) list.push(parseAssignment(lexer));
  return list;
}
