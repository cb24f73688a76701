// Rewrites a read of a legacy fact, where the structured fact gives the same value on every node.
import type { Node } from '../../../syntax/ast.ts';
import type { Analysis, Repair } from '../../rule.ts';
import type { Replacement } from './fact-replacements.ts';

/** Every node has these. Under any other, such as `dmi` or `os.distro`, a read that gave undef could come to fail. */
const ALWAYS_PRESENT = 'os os.release networking processors identity system_uptime memory.system ruby'.split(' ');

export function isExact({ path, difference }: Replacement): boolean {
  return difference === undefined && ALWAYS_PRESENT.includes(path.slice(0, -1).join('.'));
}

/** Puts `text` in the place of a plain literal, such as the key in `$facts['fqdn']`. */
export function literalRepair({ source }: Analysis, { start, end }: Node, text: string): Repair | undefined {
  return /^(['"]?)[\w:.]+\1$/.test(source.text.slice(start, end)) ? [{ start, end, text }] : undefined;
}

/** Puts `access`, which starts with `$`, in the place of a variable, in whichever way that is written. */
export function variableRepair(analysis: Analysis, variable: Node, access: string): Repair | undefined {
  const { start, end } = variable;
  const written = analysis.source.text.slice(start, end);
  if (!/^\$?(::)?\w+$/.test(written)) return undefined;
  if (!written.startsWith('$')) return [{ start, end, text: access.slice(1) }];
  const parent = analysis.parentOf(variable);
  const lacksBraces = parent?.kind === 'embedded' && !analysis.source.text.startsWith('${', parent.start);
  return [{ start, end, text: lacksBraces ? `\${${access.slice(1)}}` : access }];
}
