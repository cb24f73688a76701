import { Hash } from './hash.ts';
import { DEFAULT } from './rich.ts';
import { joinTexts, toText } from './text.ts';
import { isList, type Value } from './value.ts';

const NEEDS_ESCAPE = /["\\\p{Cc}\p{Cn}\p{Zl}\p{Zp}]|#(?=[{$@])/gu;
const ESCAPES: Readonly<Record<string, string>> = {
  '"': '\\"',
  '#': '\\#',
  '\\': '\\\\',
  '\x07': '\\a',
  '\b': '\\b',
  '\t': '\\t',
  '\n': '\\n',
  '\v': '\\v',
  '\f': '\\f',
  '\r': '\\r',
  '\x1b': '\\e',
  '\x7f': '\\u007F',
  '\x85': '\x85',
};

/** Ruby's `to_s`, which shows through `join`, `sprintf` and the logging functions. */
export function rubyToS(value: Value): string {
  if (typeof value === 'string') return value;
  if (typeof value !== 'object' || value === null) return toText(value);
  if (isList(value) || value instanceof Hash) return rubyInspect(value);
  return value.typeName === 'Regexp' ? regexpToS(value.toText().slice(1, -1)) : value.toText();
}

/** Ruby's `inspect`. */
export function rubyInspect(value: Value): string {
  if (typeof value === 'string') return `"${value.replace(NEEDS_ESCAPE, escapeCharacter)}"`;
  if (value === null) return 'nil';
  if (typeof value !== 'object') return `${value}`;
  if (isList(value)) return `[${joinTexts(value, rubyInspect, ', ')}]`;
  if (value instanceof Hash) {
    return `{${joinTexts(value.entries(), ([key, item]) => `${rubyInspect(key)}=>${rubyInspect(item)}`, ', ')}}`;
  }
  if (value === DEFAULT) return ':default';
  return value.typeName === 'Sensitive' ? `#<${value.toText()}>` : value.toText();
}

function escapeCharacter(character: string): string {
  const digits = (character.codePointAt(0) ?? 0).toString(16).toUpperCase();
  return ESCAPES[character] ?? (digits.length > 4 ? `\\u{${digits}}` : `\\u${digits.padStart(4, '0')}`);
}

/** Ruby wraps the source in a group that states its options, or reuses a group that spans the whole of it. */
function regexpToS(source: string): string {
  const group = /^\(\?([mix]*)(?:-([mix]*))?:([\s\S]*)\)$/.exec(source);
  if (!group || !isBalanced(group[3])) return `(?-mix:${source})`;
  const on = [...'mix'].filter((option) => group[1].includes(option) && !group[2]?.includes(option)).join('');
  const off = [...'mix'].filter((option) => !on.includes(option)).join('');
  return `(?${on}${off && `-${off}`}:${group[3]})`;
}

function isBalanced(source: string): boolean {
  let depth = 0;
  for (const [token] of source.matchAll(/\\[\s\S]|\[(?:\\[\s\S]|[^\]\\])*\]|[()]/g)) {
    if (token === '(') depth++;
    else if (token === ')' && --depth < 0) return false;
  }
  return depth === 0;
}
