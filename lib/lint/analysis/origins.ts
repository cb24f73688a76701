// Where a value comes from, and whether two expressions give the same one.
import type { Node, Parameter } from '../../syntax/ast.ts';
import { withoutLeadingColons } from '../../syntax/names.ts';
import { forEachChild, withoutParentheses } from '../../syntax/walk.ts';
import { budget } from '../../values/budget.ts';
import type { Analysis } from '../rule.ts';
import { literalText } from './calls-and-literals.ts';
import { splitQualified, variablesOfClass } from './class-variables.ts';

/** How many variables a value is followed through. */
export const FURTHEST = 8;

/** The expressions that may have given a variable its value. None for a parameter, or one of `[$a, $b] = …`. */
export function assignedValues(analysis: Analysis, node: Node): Node[] {
  const binding = node.kind === 'variable' ? analysis.bindingOf(node) : undefined;
  const earlier = binding?.assignments.filter(({ end }) => end <= node.start) ?? [];
  return earlier.every(({ target }) => target.kind === 'variable') ? earlier.map(({ value }) => value) : [];
}

/** The expressions of which a conditional gives one. None for any other node. */
export function branchValues(node: Node): Node[] {
  if (node.kind === 'selector') return node.options.map(({ value }) => value);
  if (node.kind === 'case') return node.options.flatMap(({ body }) => body.slice(-1));
  if (node.kind !== 'if' && node.kind !== 'unless') return [];
  return [node.body, node.otherwise ?? []].flatMap((body) => body.slice(-1));
}

/** After `$short = $long['key']`, `$short` is only another name for `$long['key']`. */
export function withoutAliases(analysis: Analysis, written: Node): Node {
  let node = withoutParentheses(written);
  for (let step = 0; step < FURTHEST; step++) {
    const values = assignedValues(analysis, node).map(withoutParentheses);
    if (values.length !== 1 || (values[0].kind !== 'variable' && values[0].kind !== 'access')) break;
    [node] = values;
  }
  return node;
}

/** Variables never change, so the same access gives the same value. */
export function isSameValue(analysis: Analysis, first: Node, second: Node): boolean {
  if (first === second) return true;
  budget.step();
  const [left, right] = [withoutAliases(analysis, first), withoutAliases(analysis, second)];
  if (left.kind === 'variable' && right.kind === 'variable') {
    const sameName = withoutLeadingColons(left.name) === withoutLeadingColons(right.name);
    return sameName && analysis.bindingOf(left) === analysis.bindingOf(right);
  }
  if (left.kind === 'access' && right.kind === 'access') {
    const [ours, theirs] = [left, right].map(({ target, keys }) => [target, ...keys]);
    return ours.length === theirs.length && ours.every((each, index) => isSameValue(analysis, each, theirs[index]));
  }
  if (left.kind === 'integer' && right.kind === 'integer') return left.value === right.value;
  return literalText(left) !== undefined && literalText(left) === literalText(right);
}

/** The parameter, of the template or of a class, whose value this is. A class's has its nodes in another source. */
export function parameterBehind(
  analysis: Analysis,
  written: Node,
): { parameter: Parameter; owner?: string } | undefined {
  const node = withoutAliases(analysis, written);
  if (node.kind !== 'variable') return undefined;
  const binding = analysis.bindingOf(node);
  if (binding) return binding.parameter && !binding.lambda ? { parameter: binding.parameter } : undefined;
  const qualified = splitQualified(node.name);
  const parameter = qualified && variablesOfClass(analysis.modules, qualified.owner).variables.get(qualified.member);
  return parameter && { parameter, owner: qualified.owner };
}

/** A node and all that is inside it. */
export function nodesIn(root: Node): Node[] {
  const nodes = [root];
  for (const node of nodes) forEachChild(node, (child) => nodes.push(child));
  budget.step(nodes.length >> 4);
  return nodes;
}

/** The places inside `root` that give the same value as `subject`. */
export function usesIn(analysis: Analysis, root: Node, subject: Node): Node[] {
  return nodesIn(root).filter((node) => node.kind !== 'parenthesized' && isSameValue(analysis, node, subject));
}

/** The node that uses this one's value. */
export function userOf(analysis: Analysis, node: Node): Node | undefined {
  const parent = analysis.parentOf(node);
  return parent?.kind === 'parenthesized' ? userOf(analysis, parent) : parent;
}

/** `[]`, `{}` or `''`. */
export function isEmptyLiteral(node: Node | undefined): boolean {
  if (node?.kind === 'array') return node.elements.length === 0;
  return node?.kind === 'hash' ? node.entries.length === 0 : literalText(node) === '';
}
