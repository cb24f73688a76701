// What the name and the hash of a call are, where that can be told without running anything.
import type { HashEntry, Node } from '../../syntax/ast.ts';
import { withoutParentheses } from '../../syntax/walk.ts';
import { budget } from '../../values/budget.ts';
import { asCall, literalText } from '../analysis/calls-and-literals.ts';
import type { Analysis } from '../rule.ts';
import { titledDefinition } from './callers.ts';

/** Each variable can double the work, so a chain of them is followed only this far. */
const DEEPEST = 8;
const MERGING = ['merge', 'stdlib::merge'];

/** The expression that a local variable was given, if it is assigned once. Anything else stands for itself. */
export function origin(analysis: Analysis, written: Node, depth = 0): Node {
  const node = withoutParentheses(written);
  const binding = node.kind === 'variable' && depth < DEEPEST ? analysis.bindingOf(node) : undefined;
  if (!binding || binding.parameter || binding.assignments.length !== 1) return node;
  const [{ target, value }] = binding.assignments;
  return target.kind === 'variable' ? origin(analysis, value, depth + 1) : node;
}

export function knownText(analysis: Analysis, written: Node, depth = 0): string | undefined {
  budget.step();
  if (depth > DEEPEST) return undefined;
  const node = origin(analysis, written);
  if (node.kind === 'heredoc') return knownText(analysis, node.text, depth);
  if (node.kind === 'embedded') return knownText(analysis, node.expression, depth + 1);
  if (node.kind === 'variable') {
    const { home } = analysis.modules;
    const isModuleName = node.name === 'module_name' && !analysis.bindingOf(node);
    const owner = titledDefinition(analysis.template)?.name.replace(/^::/, '').split('::')[0];
    return isModuleName && owner === home ? home : undefined;
  }
  if (node.kind !== 'interpolation') return literalText(node);
  let text = '';
  for (const part of node.parts) {
    const known = knownText(analysis, part, depth);
    if (known === undefined || text.length > analysis.source.text.length) return undefined;
    text += known;
  }
  return text;
}

export interface GivenValue extends HashEntry {
  /** Nothing that is computed comes after it, and so might replace it. */
  readonly isFinal: boolean;
}

export interface KnownHash {
  readonly given: ReadonlyMap<string, GivenValue>;
  /** There are no other keys. */
  readonly complete: boolean;
}

export function knownHash(analysis: Analysis, written: Node | undefined): KnownHash {
  const entries = written ? entriesOf(analysis, written, 0) : [];
  const keys = entries.map((entry) => entry && knownText(analysis, entry.key));
  const lastComputed = keys.lastIndexOf(undefined);
  const given = new Map<string, GivenValue>();
  for (const [index, entry] of entries.entries()) {
    const key = keys[index];
    if (entry && key !== undefined) given.set(key, { ...entry, isFinal: index > lastComputed });
  }
  return { given, complete: lastComputed < 0 };
}

/** In the order in which they are merged. Undefined stands for any number of unknown ones. */
function entriesOf(analysis: Analysis, written: Node, depth: number): readonly (HashEntry | undefined)[] {
  budget.step();
  const node = origin(analysis, written);
  if (node.kind === 'hash') return node.entries;
  const call = asCall(node);
  const merged = call && MERGING.includes(call.name) && !call.lambda ? call.args : undefined;
  const parts = node.kind === 'binary' && node.operator === '+' ? [node.left, node.right] : merged;
  return parts && depth < DEEPEST ? parts.flatMap((part) => entriesOf(analysis, part, depth + 1)) : [undefined];
}
