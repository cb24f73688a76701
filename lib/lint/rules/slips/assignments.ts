// A variable is assigned once in a scope, and a block's scope ends with the block.
import type { Assignment, Body, Node } from '../../../syntax/ast.ts';
import { withoutParentheses } from '../../../syntax/walk.ts';
import { budget } from '../../../values/budget.ts';
import { asCall } from '../../analysis/calls-and-literals.ts';
import type { Binding, Guard } from '../../analysis/scopes.ts';
import type { Analysis, LintContext, Rule } from '../../rule.ts';
import { isAskedAbout } from '../names/defined-guards.ts';
import { bindingAt, bodyAround, branchesOf, lineageOf } from './tree.ts';

export const secondAssignment: Rule = {
  code: 'second-assignment',
  severity: 'error',
  summary:
    'The template assigns to a parameter, or to a variable that already has a value. The branches of `if` and ' +
    '`case` have no scope of their own. This is only a warning if the earlier assignment may not have run.',
  wrong:
    "<%- | Boolean $debug | -%>\n<% $level = 'info' -%>\n<% if $debug { $level = 'debug' } -%>\nlog <%= $level %>\n",
  right: "<%- | Boolean $debug | -%>\n<% $level = if $debug { 'debug' } else { 'info' } -%>\nlog <%= $level %>\n",
  check(context) {
    for (const binding of context.bindings) {
      const { name, parameter, assignments } = binding;
      for (const [index, later] of assignments.entries()) {
        if (!parameter) checkAgainst(context, binding, later, assignments.slice(0, index));
        else {
          const hint = 'Give the parameter a default, or assign to a new name.';
          context.report(later.target, `$${name} is a parameter, so it can't be assigned`, hint);
        }
      }
    }
  },
};

function checkAgainst(context: LintContext, binding: Binding, later: Assignment, before: readonly Assignment[]): void {
  if (before.length === 0 || isAskedAbout(context, later, binding.name)) return;
  const clashes = before.map((earlier) => clash(context, binding, earlier, later));
  const isSure = clashes.includes('always');
  const earlier = before[clashes.indexOf(isSure ? 'always' : 'sometimes')];
  if (!earlier) return;
  const { line } = context.source.position(earlier.start);
  context.report(
    later.target,
    `$${binding.name} ${isSure ? 'already has' : 'may already have'} a value from line ${line}, and can't be given another`,
    'Assign it once on each branch of one if and else, or use a new name.',
    isSure ? 'error' : 'warning',
  );
}

/** Whether `earlier` has run when `later` is reached. Undefined unless it is known that it can have. */
function clash(analysis: Analysis, binding: Binding, earlier: Node, later: Node): 'always' | 'sometimes' | undefined {
  const [first, second] = [analysis.guardsOf(earlier), analysis.guardsOf(later)];
  budget.step(1 + first.length * second.length);
  if (first.some((a) => second.some((b) => a.holds !== b.holds && isSameTest(analysis, a, b)))) return undefined;
  const around = new Set(lineageOf(analysis, later));
  const apart = [...lineageOf(analysis, earlier)].filter((node) => !around.has(node));
  const isLeft = (body: Body = []): boolean => !body.some((node) => around.has(node)) && leaves(body);
  if (apart.some((node) => isLeft(bodyAround(analysis, node)))) return undefined;
  const beyond = (guards: Guard[], others: Guard[]): Guard[] =>
    guards.filter((guard) => !others.some((other) => isSameTest(analysis, guard, other)));
  const certain = apart.findLast((node) => alwaysAssigns(node, binding)) ?? earlier;
  const [onlyFirst, onlySecond] = [beyond(analysis.guardsOf(certain), second), beyond(second, first)];
  if (onlyFirst.length === 0) return 'always';
  return onlySecond.length === 0 || areIndependent(analysis, [...onlyFirst, ...onlySecond]) ? 'sometimes' : undefined;
}

function leaves(body: Body): boolean {
  return body.some((node) => ['fail', 'next', 'break', 'return'].includes(asCall(node)?.name ?? ''));
}

function alwaysAssigns(node: Node, binding: Binding): boolean {
  if (node.kind === 'assignment') return binding.assignments.includes(node);
  return !!branchesOf(node)?.every((body) => leaves(body) || body.some((each) => alwaysAssigns(each, binding)));
}

function isSameTest({ source }: Analysis, a: Guard, b: Guard): boolean {
  const written = ({ test, matches = [] }: Guard): string =>
    [test, ...matches].map(({ start, end }) => source.text.slice(start, end)).join('\n');
  return written(a) === written(b);
}

/** Each tests a parameter of its own, so a caller can make them all hold. */
function areIndependent(analysis: Analysis, guards: readonly Guard[]): boolean {
  const tested = guards.map(({ test }) => testedParameter(analysis, test));
  return !tested.includes(undefined) && new Set(tested).size === tested.length;
}

function testedParameter(analysis: Analysis, test: Node): Binding | undefined {
  const node = withoutParentheses(test);
  if (node.kind === 'not') return testedParameter(analysis, node.operand);
  if (node.kind === 'binary') return isLiteral(node.right) ? testedParameter(analysis, node.left) : undefined;
  const binding = node.kind === 'variable' ? analysis.bindingOf(node) : undefined;
  return binding?.parameter && !binding.lambda ? binding : undefined;
}

function isLiteral(node: Node): boolean {
  if (node.kind === 'array') return node.elements.length === 0;
  if (node.kind === 'hash') return node.entries.length === 0;
  return ['string', 'name', 'integer', 'boolean', 'undef'].includes(node.kind);
}

export const lostAssignment: Rule = {
  code: 'lost-assignment',
  severity: 'warning',
  summary:
    'A block assigns to a variable from outside the block, as if to count or collect. Puppet makes a new variable ' +
    'for each run of the block, and the outer variable keeps its value.',
  wrong:
    '<%- | Array[Integer] $sizes | -%>\n<% $total = 0 -%>\n<% $sizes.each |$size| { $total = $total + $size } -%>\n' +
    'total <%= $total %>\n',
  right:
    '<%- | Array[Integer] $sizes | -%>\n<% $total = $sizes.reduce(0) |$sum, $size| { $sum + $size } -%>\n' +
    'total <%= $total %>\n',
  check(context) {
    for (const { name, lambda, parameter, assignments, reads } of context.bindings) {
      const outer = lambda && !parameter ? bindingAt(context, name, lambda.start) : undefined;
      if (!lambda || !outer) continue;
      const [first] = assignments;
      const isResult = lambda.body.at(-1) === first && asCall(context.parentOf(lambda))?.name !== 'each';
      const buildsOnOuter = outer.reads.some(({ start }) => first.value.start <= start && start < first.value.end);
      const accumulates = buildsOnOuter && outer.assignments.some(({ value }) => isStartingValue(value));
      if (!accumulates && (reads.length > 0 || isResult)) continue;
      context.report(
        first.target,
        `This makes a new $${name} that ends with the block, and the outer one does not change`,
        "Use the block's result instead, as with reduce, map, filter or any.",
      );
    }
  },
};

/** What a count or a collection starts from. */
function isStartingValue(node: Node): boolean {
  return node.kind === 'string' ? node.value === '' : node.kind !== 'name' && isLiteral(node);
}
