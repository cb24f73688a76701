import type { FunctionDeclaration } from '../../../runtime/declaration.ts';
import { lowerCase } from '../../../values/characters.ts';
import { changeText, deepOverloads, flatOverloads } from './overloads.ts';

/** Unicode's title case, which JavaScript lacks. It differs from upper case for a few letters only. */
function titleCase(letter: string): string {
  if (letter < '\x80') return letter.toUpperCase();
  if (/[\u10d0-\u10ff]/.test(letter)) return letter;
  const digraph = 'ǄǅǆǇǈǉǊǋǌǱǲǳ'.indexOf(letter);
  if (digraph >= 0) return 'ǅǈǋǲ'[Math.floor(digraph / 3)];
  const parts = letter.normalize('NFD');
  if (parts.length > 1 && parts.endsWith('\u0345')) {
    const capital = parts.slice(0, -1).toUpperCase().normalize('NFC');
    const composed = `${capital}\u0345`.normalize('NFC');
    return composed.length === 1 ? composed : `${letter.toUpperCase().slice(0, -1)}\u0345`;
  }
  const [first, ...rest] = letter.toUpperCase();
  return first + (letter === 'ŉ' ? rest.join('') : rest.join('').toLowerCase());
}

function upperCase(text: string): string {
  return text.toUpperCase();
}

function capitalize(text: string): string {
  const [first] = text;
  return first === undefined ? '' : titleCase(first) + lowerCase(text.slice(first.length));
}

export const LETTER_CASE_FUNCTIONS: readonly FunctionDeclaration[] = [
  {
    name: 'upcase',
    summary: 'Converts a string, or every string in an array or hash, to upper case.',
    example: ["upcase('eth0')", "'ETH0'"],
    overloads: deepOverloads(upperCase),
    shortcut: (text, more) =>
      typeof text === 'string' && more === undefined ? changeText(text, upperCase) : undefined,
  },
  {
    name: 'downcase',
    summary: 'Converts a string, or every string in an array or hash, to lower case.',
    example: ["downcase('RedHat')", "'redhat'"],
    overloads: deepOverloads(lowerCase),
    shortcut: (text, more) =>
      typeof text === 'string' && more === undefined ? changeText(text, lowerCase) : undefined,
  },
  {
    name: 'capitalize',
    summary: 'Makes the first character of a string upper case and the rest lower case.',
    example: ["capitalize('web SERVER')", "'Web server'"],
    overloads: flatOverloads(capitalize),
  },
  {
    name: 'camelcase',
    summary: 'Capitalizes each part of a string between underscores, and drops the underscores.',
    example: ["camelcase('max_auth_tries')", "'MaxAuthTries'"],
    overloads: flatOverloads((text) => text.split('_').map(capitalize).join('')),
  },
];
