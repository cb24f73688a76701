import type { FloatLiteral, IntegerLiteral } from './ast.ts';
import { ZERO } from './characters.ts';
import type { Lexer } from './lexer.ts';

const DECIMAL = /^(?:0|[1-9]\d*)$/;
const OCTAL = /^0[0-7]+$/;
const HEXADECIMAL = /^0x[\da-f]+$/i;
const FLOAT = /^(?:0(?=\.(?!0+e))|[1-9]\d*)(?:\.\d+)?(?:e-?\d+)?$/i;

export function parseNumber(lexer: Lexer): IntegerLiteral | FloatLiteral {
  const { start, end, value: text } = lexer;
  const radix = radixOf(text);
  if (radix) {
    const digits = radix === 8 ? `0o${text}` : text;
    const near = Number(digits);
    lexer.next();
    return { kind: 'integer', start, end, at: start, value: Number.isSafeInteger(near) ? near : BigInt(digits), radix };
  }
  if (!FLOAT.test(text)) {
    const hint =
      text.charCodeAt(0) === ZERO ? 'A leading 0 means octal, and 0x hexadecimal.' : 'Quote it if it is text.';
    lexer.fail(start, 'This is not a valid number', hint);
  }
  const value = Number(text);
  if (!Number.isFinite(value)) lexer.fail(start, 'This number is too large for a Float');
  lexer.next();
  return { kind: 'float', start, end, at: start, value };
}

function radixOf(text: string): 8 | 10 | 16 | undefined {
  if (DECIMAL.test(text)) return 10;
  if (OCTAL.test(text)) return 8;
  return HEXADECIMAL.test(text) ? 16 : undefined;
}
