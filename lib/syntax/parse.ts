import type { Program, Template } from './ast.ts';
import type { Bounds } from './bounds.ts';
import { parseParameters } from './definitions.ts';
import { withErbHint } from './erb-hints.ts';
import { Lexer } from './lexer.ts';
import type { Source } from './source.ts';
import { parseStatements } from './statements.ts';

/** Parses an .epp file. Throws an EppError at the first syntax error. */
export function parseTemplate(source: Source, bounds?: Bounds): Template {
  const lexer = new Lexer(source, 'text', bounds);
  const { strayBackslashes, hiddenClosers } = lexer;
  try {
    lexer.next();
    const parameters = lexer.accept('|') ? parseParameters(lexer, '|') : undefined;
    const body = parseStatements(lexer, 'end');
    return { source, parameters, body, strayBackslashes, hiddenClosers, hasPatterns: lexer.hasPatterns };
  } catch (error) {
    throw withErbHint(error, lexer);
  }
}

/** Parses a .pp file. Throws an EppError at the first syntax error. */
export function parseProgram(source: Source, bounds?: Bounds): Program {
  const lexer = new Lexer(source, 'manifest', bounds);
  lexer.next();
  const body = parseStatements(lexer, 'end');
  return { source, body, strayBackslashes: lexer.strayBackslashes, hasPatterns: lexer.hasPatterns };
}
