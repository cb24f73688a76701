const marked = (text) => `\ufeff${text}`;
const crlf = (text) => text.replaceAll('\n', '\r\n');

/** What PowerShell's `>` writes. */
export const asPowerShell = (text) => Buffer.from(marked(crlf(text)), 'utf16le');

/** Ways to save a text that must not change what it means. */
export const FORMS = [
  ['UTF-8', (text) => Buffer.from(text)],
  ['a byte-order mark', (text) => Buffer.from(marked(text))],
  ['CRLF', (text) => Buffer.from(crlf(text))],
  ["PowerShell's UTF-16", asPowerShell],
  ['big-endian UTF-16', (text) => asPowerShell(text).swap16()],
  ['UTF-16 with no mark', (text) => Buffer.from(text, 'utf16le')],
];
