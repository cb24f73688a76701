import { parsePattern } from '../../../values/regexp/parser.ts';
import type { Node } from '../../../values/regexp/tree.ts';

/** In the order that makes the most readable text. */
const CHARACTERS = [
  ...new Set([...'a1A-_./:', ...Array.from({ length: 94 }, (_, index) => String.fromCharCode(33 + index)), ...' \t\n']),
];
const LONGEST = 1000;

/** Texts that follow a pattern's shape. Look-arounds and references are passed over, so some may not match. */
export function textsLike(pattern: string): string[] {
  const [whole] = parsePattern(pattern).groups;
  return [0, 1, 2].flatMap((branch) => [1, 0, 3].map((repeats) => textOf(whole, branch, repeats)));
}

function textOf(node: Node, branch: number, repeats: number): string {
  const inner = (part: Node): string => textOf(part, branch, repeats);
  switch (node.kind) {
    case 'leaf':
      return node.width === 0 ? '' : (CHARACTERS.find((character) => node.leaf(character, 0) > 0) ?? '');
    case 'sequence':
      return node.parts.map(inner).join('');
    case 'choice':
      return inner(node.parts[branch % node.parts.length]);
    case 'group':
    case 'atomic':
      return inner(node.body);
    case 'repetition': {
      const times = node.most === 1 ? node.least : Math.min(Math.max(node.least, repeats), node.most, LONGEST);
      return inner(node.body).repeat(times).slice(0, LONGEST);
    }
    default:
      return '';
  }
}
