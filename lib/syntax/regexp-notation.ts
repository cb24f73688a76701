/** Whatever ties a pattern to UTF-8: a character beyond ASCII, an escape for one, or a property. */
const UNICODE_PART = /[^\0-\x7f]|\\(?:[pP]\{|x[89a-fA-F][\da-fA-F]|u(?!00[0-7]|\{0*[0-7]?[\da-fA-F]\}))/;
const OPTIONS = [...'mix'];

export function isTiedToUnicode(source: string): boolean {
  return UNICODE_PART.test(source.replaceAll('\\\\', ''));
}

/** How Puppet prints a regular expression, slashes included. */
export function regexpNotation(source: string): string {
  const escaped = source.replace(/\\.|\/|[^\t-\r -~\x80-\uffff]/gs, (token) => {
    if (token.length > 1) return token;
    return token === '/' ? '\\/' : `\\x${token.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
  });
  return `/${isTiedToUnicode(source) ? withStatedOptions(escaped) : escaped}/`;
}

/** Ruby's `to_s`: a group that states every option, and absorbs those that span the whole pattern. */
export function withStatedOptions(source: string): string {
  const [, leading = '', rest = ''] = /^((?:\(\?[mix]*-?[mix]*\))*)(.*)$/s.exec(source) ?? [];
  const group = /^(\(\?[mix]*-?[mix]*:)(.*)\)$/s.exec(rest);
  const spansAll = group !== null && isBalanced(group[2]);
  if (!spansAll && rest.startsWith('(?')) return `(?-mix:${source})`;
  let on: string[] = [];
  for (const [, added, removed] of (spansAll ? leading + group[1] : leading).matchAll(/\?([mix]*)-?([mix]*)/g)) {
    on = OPTIONS.filter((option) => (on.includes(option) || added.includes(option)) && !removed.includes(option));
  }
  const off = OPTIONS.filter((option) => !on.includes(option)).join('');
  return `(?${on.join('')}${off && `-${off}`}:${spansAll ? group[2] : rest})`;
}

function isBalanced(source: string): boolean {
  let depth = 0;
  for (const [token] of source.matchAll(/\\.|\[(?:\\.|[^\]\\])*\]|[()]/gs)) {
    if (token === '(') depth++;
    else if (token === ')' && --depth < 0) return false;
  }
  return depth === 0;
}
