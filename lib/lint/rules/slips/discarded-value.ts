import { BuiltinFunction } from '../../../runtime/builtin-function.ts';
import type { FunctionDefinition, Node } from '../../../syntax/ast.ts';
import { forEachChild } from '../../../syntax/walk.ts';
import { asCall } from '../../analysis/calls-and-literals.ts';
import { type Modules, NO_MODULES } from '../../modules.ts';
import type { Analysis, Rule } from '../../rule.ts';
import { bodyAround, branchesOf } from './tree.ts';

/** The built-in functions that are called for what they do, or may be. */
const ACTING = new Set(
  `include contain require hiera_include create_resources realize tag each reverse_each tree_each next return break fail
  call assert_type debug info notice warning err alert crit emerg generate run_task import ensure_resource
  ensure_resources stdlib::ensure_packages assert_private pry deprecation`.split(/\s+/),
);
const IGNORES_ITS_BLOCK = ['each', 'reverse_each', 'tree_each', 'step', 'slice'];
const RETURNS_ITS_BLOCK = ['map', 'with', 'then', 'lest'];
const ACTING_KINDS = /^(render-|resource|collector|relationship)/;
const VALUE_KINDS = [
  'call',
  'method-call',
  'variable',
  'access',
  'string',
  'interpolation',
  'heredoc',
  'integer',
  'float',
  'name',
  'array',
  'hash',
  'selector',
  'binary',
  'not',
  'negate',
  'parenthesized',
] as const;

export const discardedValue: Rule = {
  code: 'discarded-value',
  severity: 'warning',
  summary:
    'A value is computed in a tag that prints nothing, and is never used. That includes the last statement of a ' +
    'branch or of an `each` block. A call that may have a side effect, as any Ruby function may, is not reported.',
  wrong: "<%- | Array[String] $zones | -%>\nsearch <% $zones.join(' ') %>\n",
  right: "<%- | Array[String] $zones | -%>\nsearch <%= $zones.join(' ') %>\n",
  check(context) {
    for (const node of context.nodes(...VALUE_KINDS)) {
      if (isPlaceholder(node) || !isUnused(context, node) || acts(context.modules, node)) continue;
      // A match sets $1 and the like for what follows.
      if (node.kind === 'binary' && node.operator === '=~') continue;
      if (node.kind === 'name' && ['next', 'break', 'return'].includes(node.name)) {
        context.report(node, `Without parentheses, '${node.name}' is a word and does nothing`, `Write ${node.name}().`);
        continue;
      }
      const name = asCall(node)?.name;
      context.report(
        node.start,
        `${name && name !== 'new' ? `The result of ${name}()` : 'This value'} is neither printed nor used`,
        "Print it in a tag that opens with '<%=', or assign it to a new variable.",
      );
    }
  },
};

/** What stands in a branch that is meant to do nothing. */
function isPlaceholder(node: Node): boolean {
  return node.kind === 'string' && node.value === '';
}

function isUnused(analysis: Analysis, node: Node): boolean {
  const parent = analysis.parentOf(node);
  if (parent && parent.kind !== 'lambda' && parent.kind !== 'sequence' && !branchesOf(parent)) return false;
  const body = bodyAround(analysis, node);
  if (!body) return false;
  if (!parent || body.at(-1) !== node) return true;
  if (parent.kind !== 'lambda') return isUnused(analysis, parent);
  const call = analysis.parentOf(parent);
  const name = asCall(call)?.name ?? '';
  if (IGNORES_ITS_BLOCK.includes(name)) return true;
  // A call that does nothing at all is reported whole.
  return !!call && RETURNS_ITS_BLOCK.includes(name) && isUnused(analysis, call) && acts(analysis.modules, call);
}

/** Whether evaluating the node may do more than give a value. `entered` holds the functions already looked into. */
function acts(modules: Modules, node: Node, entered = new Set<FunctionDefinition>(), isLocal = false): boolean {
  if (ACTING_KINDS.test(node.kind) || (node.kind === 'assignment' && !isLocal)) return true;
  const call = asCall(node);
  if (call && !(call.name === 'return' && entered.size > 0)) {
    const callee = modules.function(call.name).found ?? NO_MODULES.function(call.name).found;
    if (!callee) return true;
    if (callee instanceof BuiltinFunction) {
      const { name } = callee.declaration;
      if (ACTING.has(name) || name.includes('validate_')) return true;
    } else if (!entered.has(callee)) {
      entered.add(callee);
      // With no result to speak of, it is called to have its parameters' types checked.
      if (['undef', 'boolean', undefined].includes(callee.body.at(-1)?.kind)) return true;
      if (callee.body.some((statement) => acts(modules, statement, entered, true))) return true;
    }
  }
  let found = false;
  forEachChild(node, (child) => {
    found ||= acts(modules, child, entered, isLocal || node.kind === 'lambda');
  });
  return found;
}
