import type { Call, FunctionDeclaration } from '../../../runtime/declaration.ts';
import { fail } from '../../../syntax/diagnostic.ts';
import { budget } from '../../../values/budget.ts';
import { compareStrings } from '../../../values/characters.ts';

const SEGMENT = /[-.]|\d+|[^-.\d]+/g;
const NUMBER = /^[1-9]/;

function compareVersions(left: string, right: string): number {
  const lefts = left.match(SEGMENT) ?? [];
  const rights = right.match(SEGMENT) ?? [];
  for (let index = 0; index < lefts.length && index < rights.length; index++) {
    if (lefts[index] !== rights[index]) return compareSegments(lefts[index], rights[index]);
  }
  return compareStrings(left, right);
}

function compareSegments(left: string, right: string): number {
  for (const separator of '-.') {
    if (left === separator) return -1;
    if (right === separator) return 1;
  }
  // Digits with a leading zero compare as text.
  const byLength = NUMBER.test(left) && NUMBER.test(right) ? Math.sign(left.length - right.length) : 0;
  return byLength || compareStrings(left.toUpperCase(), right.toUpperCase());
}

/** Puppet drops every zero before the first dash, so that 1.10 becomes 1.1, and any dashes at the end. */
function withoutTrailingZeros(version: string): string {
  const parts = version.split('-');
  while (parts.at(-1) === '') parts.pop();
  if (parts.length === 0) fail('wrong-arguments', "versioncmp() can't ignore the trailing zeros of an empty version");
  parts[0] = parts[0].replace(/(?<![.0])[.0]+(?=\n|$)/, '');
  return parts.join('-');
}

export const VERSIONCMP: FunctionDeclaration = {
  name: 'versioncmp',
  summary: 'Gives 1, 0 or -1 as the first version is newer than, the same as or older than the second.',
  example: ["versioncmp('2.10', '2.9')", '1'],
  overloads: [
    {
      parameters: ['String a', 'String b', 'Boolean ignore_trailing_zeroes?'],
      returns: 'Integer[-1, 1]',
      body: (_call: Call, left: string, right: string, ignoreZeros?: boolean) => {
        budget.step(left.length + right.length);
        if (!ignoreZeros) return compareVersions(left, right);
        return compareVersions(withoutTrailingZeros(left), withoutTrailingZeros(right));
      },
    },
  ],
};
