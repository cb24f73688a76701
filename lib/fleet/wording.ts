// Nodes that fail alike may each have their own name in the message. This takes the name out, and puts another in.
import type { Diagnostic } from '../syntax/diagnostic.ts';

export interface Names {
  readonly node: string;
  /** The name up to its first dot. */
  readonly host: string;
}

export function namesOf(node: string): Names {
  return { node, host: node.split('.')[0] };
}

/** The diagnostics of `node`, with other names where their messages and hints have its own as a whole word. */
export function renamed(diagnostics: readonly Diagnostic[], node: string, to: Names): Diagnostic[] {
  const { host } = namesOf(node);
  const rename = (text: string): string => {
    if (!text.includes(host)) return text;
    const either = [node, host || node].map((name) => name.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')).join('|');
    const mention = new RegExp(`(?<![A-Za-z0-9])(?:${either})(?![A-Za-z0-9])`, 'g');
    return text.replace(mention, (found) => (found === node ? to.node : to.host));
  };
  return diagnostics.map((diagnostic) => ({
    ...diagnostic,
    message: rename(diagnostic.message),
    ...(diagnostic.hint !== undefined && { hint: rename(diagnostic.hint) }),
  }));
}

/** Stand-ins for a node's names, which occur nowhere in the diagnostics. */
export function blanksFor(diagnostics: readonly Diagnostic[]): Names {
  const text = JSON.stringify(diagnostics);
  let mark = '\u{E000}';
  while (text.includes(mark)) mark += '\u{E001}';
  return { node: `${mark}n`, host: `${mark}h` };
}
