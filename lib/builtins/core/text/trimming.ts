import type { FunctionDeclaration } from '../../../runtime/declaration.ts';
import { flatOverloads } from './overloads.ts';

/** Ruby strips ASCII white space and NUL, where JavaScript's `trim` strips Unicode's spaces. */
function isBlank(code: number): boolean {
  return code === 32 || code === 0 || (code >= 9 && code <= 13);
}

function stripStart(text: string): string {
  let start = 0;
  while (isBlank(text.charCodeAt(start))) start++;
  return text.slice(start);
}

function stripEnd(text: string): string {
  let end = text.length;
  while (isBlank(text.charCodeAt(end - 1))) end--;
  return text.slice(0, end);
}

function chop(text: string): string {
  const twoUnits = text.endsWith('\r\n') || (text.codePointAt(text.length - 2) ?? 0) > 0xffff;
  return text.slice(0, twoUnits ? -2 : -1);
}

export const TRIMMING_FUNCTIONS: readonly FunctionDeclaration[] = [
  {
    name: 'strip',
    summary: 'Removes white space from both ends of a string.',
    example: ["strip('  on ')", "'on'"],
    overloads: flatOverloads((text) => stripStart(stripEnd(text))),
  },
  {
    name: 'lstrip',
    summary: 'Removes white space from the start of a string.',
    example: ["lstrip('  on ')", "'on '"],
    overloads: flatOverloads(stripStart),
  },
  {
    name: 'rstrip',
    summary: 'Removes white space from the end of a string.',
    example: ["rstrip('  on ')", "'  on'"],
    overloads: flatOverloads(stripEnd),
  },
  {
    name: 'chomp',
    summary: 'Removes one line ending from the end of a string.',
    example: ['chomp("on\\r\\n")', "'on'"],
    overloads: flatOverloads((text) => (text.endsWith('\n') || text.endsWith('\r') ? chop(text) : text)),
  },
  {
    name: 'chop',
    summary: 'Removes the last character of a string, counting a CR LF pair as one.',
    example: ["chop('example.com.')", "'example.com'"],
    overloads: flatOverloads(chop),
  },
];
