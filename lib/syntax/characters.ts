// Tests on UTF-16 code units. Each is false for NaN, which is what reading past the end gives.

export const TAB = 9;
export const NEWLINE = 10;
export const RETURN = 13;
export const SPACE = 32;
export const DOUBLE_QUOTE = 34;
export const HASH = 35;
export const DOLLAR = 36;
export const PERCENT = 37;
export const QUOTE = 39;
export const STAR = 42;
export const MINUS = 45;
export const DOT = 46;
export const SLASH = 47;
export const ZERO = 48;
const COLON = 58;
export const EQUALS = 61;
export const BACKSLASH = 92;
export const UNDERSCORE = 95;
export const LEFT_BRACE = 123;

export const isDigit = (code: number): boolean => code >= 48 && code <= 57;
export const isUpper = (code: number): boolean => code >= 65 && code <= 90;
export const isLower = (code: number): boolean => code >= 97 && code <= 122;
export const isWord = (code: number): boolean => isLower(code) || code === UNDERSCORE || isDigit(code) || isUpper(code);

/** A tab, or any of Unicode's spaces. */
export function isBlank(code: number): boolean {
  if (code < 0xa0) return code === SPACE || code === TAB;
  return (
    code === 0xa0 ||
    code === 0x1680 ||
    (code >= 0x2000 && code <= 0x200a) ||
    code === 0x202f ||
    code === 0x205f ||
    code === 0x3000
  );
}

export function isSeparator(text: string, at: number): boolean {
  return text.charCodeAt(at) === COLON && text.charCodeAt(at + 1) === COLON;
}

export function endOfWord(text: string, from: number): number {
  let at = from;
  while (isWord(text.charCodeAt(at))) at++;
  return at;
}

/** Where the variable name that starts at `from` ends: at `from` itself when there is none. */
export function endOfVariable(text: string, from: number): number {
  let at = endOfWord(text, from);
  while (isSeparator(text, at) && isWord(text.charCodeAt(at + 2))) at = endOfWord(text, at + 2);
  return at;
}

export function endOfLine(text: string, from: number): number {
  const at = text.indexOf('\n', from);
  return at < 0 ? text.length : at;
}
