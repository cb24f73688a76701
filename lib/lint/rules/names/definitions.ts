import type { Node } from '../../../syntax/ast.ts';
import { asCall, partsOf } from '../../analysis/calls-and-literals.ts';
import { mayBe } from '../../analysis/type-kinds.ts';
import type { Lookup } from '../../modules.ts';
import type { LintContext, Rule } from '../../rule.ts';
import { isAskedAbout } from './defined-guards.ts';

const UNSURE = 'It is a warning where code that is not on the module path could define the name.';

function reportAbsence(context: LintContext, node: Node, { absent }: Lookup<unknown>): void {
  if (absent) context.report(node, absent.message, absent.hint, absent.certain ? 'error' : 'warning');
}

export const UNKNOWN_FUNCTION: Rule = {
  code: 'unknown-function',
  severity: 'error',
  summary: `A function is neither built in nor defined by a module, in Puppet or in Ruby. ${UNSURE}`,
  wrong: '<%- | Array[String] $servers | -%>\nservers <%= $servers.jion(" ") %>\n',
  right: '<%- | Array[String] $servers | -%>\nservers <%= $servers.join(" ") %>\n',
  check(context) {
    for (const node of context.nodes('call', 'method-call')) {
      const { name, args } = partsOf(node);
      if (isAskedAbout(context, node, name)) continue;
      if (node.kind === 'method-call' && args.length === 1 && mayBeAttribute(context, node.receiver, name)) continue;
      reportAbsence(context, node.callee, context.modules.function(name));
    }
  },
};

/** The attributes of versions, URIs, errors and deferred calls, which are read as if by a call: `$uri.host`. */
const ATTRIBUTES = new Set(
  `scheme userinfo host port path query fragment opaque major minor patch prerelease build name arguments msg message
  kind issue_code details`.split(/\s+/),
);

function mayBeAttribute(context: LintContext, receiver: Node, name: string): boolean {
  const type = context.typeOf(receiver);
  return ATTRIBUTES.has(name) && (type === undefined || mayBe(type, 'Other'));
}

export const UNKNOWN_TYPE: Rule = {
  code: 'unknown-type',
  severity: 'error',
  summary: `A type is neither built in, nor an alias or resource type of a module. ${UNSURE}`,
  wrong: '<%- | Bool $debug | -%>\ndebug <%= $debug %>\n',
  right: '<%- | Boolean $debug | -%>\ndebug <%= $debug %>\n',
  check(context) {
    for (const node of context.nodes('type-name')) {
      if (asCall(context.parentOf(node))?.name === 'defined' || isAskedAbout(context, node, node.name)) continue;
      reportAbsence(context, node, context.modules.type(node.name));
    }
  },
};
