// Tells two lines that ran together from the pieces of one line, by how each looks.

/** Stands for a printed value in a line's text. It is a private-use character. */
export const VALUE = '\uE000';

const SHAPES = Object.entries({
  comment: /^(#|\/\/ |; )/,
  section: /^\[[\w\uE000][^\]]*\]$/,
  element: /^<\w.*>$/,
  item: /^[-*] \S/,
  colon: /^"?[\w\uE000][\w\uE000./-]*"?:(\s|$)/,
  equals: /^(export )?\$?[\w\uE000][\w\uE000./-]*\s*=/,
  // Shorter words are as often a unit or a suffix.
  flag: /^([a-z][\w-]{4,}|---)$/i,
  words: /^[\w\uE000][^\s(]*\s+\S/,
});

/** `Port 22` or `port = 22`, which no argument looks like, whatever its indentation. */
const SETTING = /^\s*([A-Z][a-z]\w* +\S|[\w.-]+ += )/;

function shapeOf(line: string): string | undefined {
  return SHAPES.find(([, pattern]) => pattern.test(line.trim()))?.[0];
}

function indentOf(line: string): string {
  return line.slice(0, line.length - line.trimStart().length);
}

/** It ends in a separator, or within quotes or brackets. */
function isUnfinished(line: string): boolean {
  const count = (pattern: RegExp): number => line.match(pattern)?.length ?? 0;
  if (shapeOf(line) === 'comment') return /[\s:=,]$/.test(line);
  if (/[\s,=:([{/\\|&+@._-]$/.test(line) || /^\S*;$/.test(line)) return true;
  return count(/"/g) % 2 === 1 || count(/'/g) % 2 === 1 || count(/[([{]/g) > count(/[)\]}]/g);
}

/** Whether `next`, written straight after `line`, looks like a line of its own. */
export function areTwoLines(line: string, next: string): boolean {
  const [before, after] = [shapeOf(line), shapeOf(next)];
  if (!after || isUnfinished(line)) return false;
  const indent = indentOf(next);
  if (indent === '') {
    // A value may bring its own separator, and markup needs no line breaks.
    if (next.startsWith(VALUE) && after === 'words') return before === after;
    if (after === 'flag') return before !== undefined && before !== 'flag' && line.endsWith(VALUE);
    return after !== 'element' || before === 'element';
  }
  // Leading space is also how one more argument or attribute is added to a line.
  if (indent === ' ') return before === 'item' && after === 'item';
  if (/^\s+\S+="[^"]*"$/.test(next)) return false;
  if (after === 'item' || after === 'colon') return before === 'item' || before === 'colon';
  if (before === 'section' || [line, next].every((each) => SETTING.test(each))) return true;
  return indent === indentOf(line) && (before === after || before === 'comment');
}
