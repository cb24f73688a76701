// Questions about statements and scopes that several of these rules ask.
import type { Body, Node } from '../../../syntax/ast.ts';
import type { Binding } from '../../analysis/scopes.ts';
import type { Analysis } from '../../rule.ts';

/** The bodies of which exactly one runs, with an empty one for a missing `else` or `default`. */
export function branchesOf(node: Node): Body[] | undefined {
  if (node.kind === 'if' || node.kind === 'unless') return [node.body, node.otherwise ?? []];
  if (node.kind !== 'case') return undefined;
  const bodies = node.options.map(({ body }) => body);
  const hasDefault = node.options.some(({ matches }) => matches.some(({ kind }) => kind === 'default'));
  return hasDefault ? bodies : [...bodies, []];
}

/** The body of which the node is a statement. Undefined for a part of an expression. */
export function bodyAround(analysis: Analysis, node: Node): Body | undefined {
  const parent = analysis.parentOf(node);
  if (!parent) return analysis.template.body.includes(node) ? analysis.template.body : undefined;
  const bodies = parent.kind === 'lambda' || parent.kind === 'sequence' ? [parent.body] : branchesOf(parent);
  return bodies?.find((body) => body.includes(node));
}

/** The node and what holds it, innermost first. */
export function* lineageOf(analysis: Analysis, node: Node): Generator<Node> {
  for (let each: Node | undefined = node; each; each = analysis.parentOf(each)) yield each;
}

/** The variable that `$name` would read at an offset. */
export function bindingAt({ bindings }: Analysis, name: string, offset: number): Binding | undefined {
  return bindings.findLast(
    (binding) =>
      binding.name === name &&
      (!binding.lambda || (binding.lambda.start < offset && offset < binding.lambda.end)) &&
      (binding.parameter ?? binding.assignments[0]).end <= offset,
  );
}
