import type { Program, Template } from './ast.ts';
import { parseParameters } from './definitions.ts';
import { Lexer } from './lexer.ts';
import type { Source } from './source.ts';
import { parseStatements } from './statements.ts';

/** Parses an .epp file. Throws an EppError at the first syntax error. */
export function parseTemplate(source: Source): Template {
  const lexer = new Lexer(source, 'text');
  const parameters = lexer.accept('|') ? parseParameters(lexer, '|') : undefined;
  return { source, parameters, body: parseStatements(lexer, 'end'), strayBackslashes: lexer.strayBackslashes };
}

/** Parses a .pp file. Throws an EppError at the first syntax error. */
export function parseProgram(source: Source): Program {
  const lexer = new Lexer(source, 'manifest');
  return { source, body: parseStatements(lexer, 'end'), strayBackslashes: lexer.strayBackslashes };
}
