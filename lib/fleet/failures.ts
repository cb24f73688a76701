import { hash } from 'node:crypto';
import type { Diagnostic } from '../syntax/diagnostic.ts';
import type { FailureGroup, Wording } from './report.ts';
import { blanksFor, namesOf, renamed } from './wording.ts';

const ANONYMOUS = { node: '\0', host: '\0' };

/** The same for nodes whose diagnostics differ in nothing but their own names. */
export function wordingKey(node: string, diagnostics: readonly Diagnostic[]): string {
  const blanks = blanksFor(diagnostics);
  return digest([blanks.node, renamed(diagnostics, node, blanks)]);
}

/** Every wording in a group. The first is that of the group's own diagnostics. */
export function wordingsOf({ nodes, diagnostics, variants = [] }: FailureGroup): Wording[] {
  const others = new Set(variants.flatMap((variant) => variant.nodes));
  return [{ nodes: nodes.filter((node) => !others.has(node)), diagnostics }, ...variants];
}

/** Joins wordings that have the same cause and place. The largest groups come first. Names must be sorted. */
export function groupByCause(wordings: readonly Wording[]): FailureGroup[] {
  const literalCauses = wordings.map(literalCausesOf);
  const shared = sharedBetween(literalCauses);
  const byCause = new Map<string, Wording[]>();
  for (const [index, wording] of wordings.entries()) {
    const anonymous = causeOf(renamed(wording.diagnostics, wording.nodes[0], ANONYMOUS));
    // What other nodes say word for word is not about this one, though its name may be a word of it, such as `a`.
    const parts = new Map<string, string[]>();
    for (const [position, node] of wording.nodes.entries()) {
      const literal = literalCauses[index][position] ?? anonymous;
      add(parts, shared.has(literal) ? literal : anonymous, node);
    }
    for (const [cause, nodes] of parts) add(byCause, cause, { nodes, diagnostics: diagnosticsOn(nodes[0], wording) });
  }
  return [...byCause.values()].map(groupOf).sort((a, b) => b.nodes.length - a.nodes.length || byFirstNode(a, b));
}

function diagnosticsOn(node: string, { nodes: [first], diagnostics }: Wording): Diagnostic[] {
  return node === first ? diagnostics : renamed(diagnostics, first, namesOf(node));
}

/** One for each node, or just one if the wording names no node. */
function literalCausesOf(wording: Wording): string[] {
  const { nodes, diagnostics } = wording;
  const cause = causeOf(diagnostics);
  if (cause === causeOf(renamed(diagnostics, nodes[0], ANONYMOUS))) return [cause];
  return nodes.map((node) => causeOf(diagnosticsOn(node, wording)));
}

/** What is in more than one of the lists. */
function sharedBetween(lists: readonly string[][]): Set<string> {
  const [seen, shared] = [new Set<string>(), new Set<string>()];
  for (const list of lists) for (const item of new Set(list)) (seen.has(item) ? shared : seen).add(item);
  return shared;
}

function groupOf(wordings: Wording[]): FailureGroup {
  const [{ diagnostics }, ...variants] = wordings.sort(byFirstNode);
  const nodes = wordings.flatMap((wording) => wording.nodes).sort();
  return { nodes, diagnostics, ...(variants.length > 0 && { variants }) };
}

function byFirstNode(a: Wording, b: Wording): number {
  return a.nodes[0] < b.nodes[0] ? -1 : 1;
}

function add<Item>(lists: Map<string, Item[]>, key: string, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

function causeOf(diagnostics: readonly Diagnostic[]): string {
  return digest(diagnostics.map(({ code, message, file, line, column }) => [code, message, file, line, column]));
}

function digest(data: unknown): string {
  return hash('sha256', JSON.stringify(data), 'base64');
}
