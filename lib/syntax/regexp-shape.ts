/** Says which bracket of a pattern has no partner. Other faults are found when the pattern is compiled. */
export function unmatchedBracket(pattern: string): string | undefined {
  let groups = 0;
  let classes = 0;
  for (let at = 0; at < pattern.length; at++) {
    const character = pattern[at];
    if (character === '\\') at++;
    else if (character === '[') {
      classes++;
      if (pattern[at + 1] === '^') at++;
      if (pattern[at + 1] === ']') at++;
    } else if (classes > 0) {
      if (character === ']') classes--;
    } else if (character === '#') {
      // It may start a comment, in which brackets don't count.
      return undefined;
    } else if (character === '(') groups++;
    else if (character === ')' && --groups < 0) return ')';
  }
  if (classes > 0) return '[';
  return groups > 0 ? '(' : undefined;
}
