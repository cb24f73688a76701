import type { Node } from '../../../syntax/ast.ts';
import { withoutParentheses } from '../../../syntax/walk.ts';
import { type PuppetType, StructType } from '../../../types/index.ts';
import { budget } from '../../../values/budget.ts';
import { asCall, type CallParts, literalText, partsOf } from '../../analysis/calls-and-literals.ts';
import { valuesOf } from '../../analysis/element-types.ts';
import { assignedValues, branchValues, nodesIn } from '../../analysis/origins.ts';
import { kindsOf, mayBe, membersOf } from '../../analysis/type-kinds.ts';
import type { Analysis, LintContext, Rule } from '../../rule.ts';
import { shownAsOperand } from '../pitfalls/expression-text.ts';
import { isInMessage, tellingTypeOf } from '../pitfalls/false-alarms.ts';

const SERIALIZER =
  /^(stdlib::)?(to_(json|json_pretty|yaml|toml|ruby|python)|shell_join|shell_escape|join_keys_to_values)$/;
const MERGING = ['merge', 'stdlib::merge', 'deep_merge'];
/** What these give holds all the values that they were given. */
const KEEPING = 'concat union flatten unique reverse values delete_undef_values pick pick_default any2array'.split(' ');
/** Deeper than data is written, and a bound for types that hold themselves. */
const DEEPEST = 16;
/** A type with more kinds than this, such as `RichData`, does not say what the value is. */
const MOST_KINDS = 7;

export const serializedSensitive: Rule = {
  code: 'serialized-sensitive',
  severity: 'warning',
  summary:
    'Data that holds a Sensitive value is serialized, joined or printed. JSON, TOML and plain text get a placeholder ' +
    'for the secret. `to_yaml`, `to_ruby` and `to_python` write a dump of the object, with the secret in the clear.',
  wrong: "<%- | Sensitive[String] $token | -%>\n<%= stdlib::to_yaml({ 'token' => $token }) %>\n",
  right: "<%- | Sensitive[String] $token | -%>\n<%= Sensitive(stdlib::to_yaml({ 'token' => $token.unwrap })) %>\n",
  check(context) {
    for (const { name, args } of context.nodes('call', 'method-call').map(partsOf)) {
      const [first, ...rest] = args;
      if (!first) continue;
      if (SERIALIZER.test(name)) checkData(context, first, name);
      else if (name === 'sprintf') for (const arg of rest) checkInside(context, arg);
      else if (name === 'new' && isType(first, 'String') && rest.length > 0) checkInside(context, rest[0]);
      // `redacted-sensitive` has the secrets that are themselves joined, interpolated or formatted.
      else if (name === 'join' && !mayBe(valuesOf(context.typeOf(first)), 'Sensitive')) checkData(context, first, name);
    }
    for (const { expression } of context.nodes('render-expression', 'embedded')) checkInside(context, expression);
  },
};

function isType(node: Node, ...names: string[]): boolean {
  return node.kind === 'type-name' && names.includes(node.name);
}

function checkInside(context: LintContext, data: Node): void {
  if (secretIn(context, data, { depth: 0, isNested: false, replaced: [], seen: new Set() }))
    checkData(context, data, undefined);
}

function checkData(context: LintContext, data: Node, writer: string | undefined): void {
  const secret = secretIn(context, data, { depth: 0, isNested: true, replaced: [], seen: new Set() });
  if (!secret || isInMessage(context, data)) return;
  const name = shownAsOperand(context, secret);
  const isItself = mayBe(context.typeOf(secret), 'Sensitive');
  const result = /yaml|ruby|python/.test(writer ?? '') ? 'a dump of the object' : "'Sensitive [value redacted]'";
  context.report(
    secret,
    `${name} may ${isItself ? 'be Sensitive' : 'hold a Sensitive value'}, which ${writer ? `${writer}() writes` : 'is written'} as ${result}`,
    `${isItself ? `Write ${name}.unwrap` : 'Unwrap each secret in it'}, and wrap the text in Sensitive() to keep it secret.`,
  );
}

interface Search {
  readonly depth: number;
  /** Whether the value counts if it is Sensitive itself. */
  readonly isNested: boolean;
  /** The keys that a later Hash of a merge sets. */
  readonly replaced: readonly string[];
  /** What has been searched in full, so that data that is used in many places is searched once. */
  readonly seen: Set<Node>;
}

/** The expression that puts a Sensitive value into this one. */
function secretIn(analysis: Analysis, written: Node, outer: Search): Node | undefined {
  budget.step();
  if (outer.depth === DEEPEST || outer.seen.has(written)) return undefined;
  if (outer.isNested && outer.replaced.length === 0) outer.seen.add(written);
  const node = withoutParentheses(written);
  const search = { ...outer, depth: outer.depth + 1 };
  const inner = { ...search, isNested: true, replaced: [] };
  const among = (nodes: readonly Node[], how: Search): Node | undefined =>
    firstOf(nodes, (each) => secretIn(analysis, each, how));
  if (node.kind === 'array') return among(node.elements, inner);
  if (node.kind === 'hash') {
    const kept = node.entries.filter(({ key }) => !search.replaced.includes(literalText(key) ?? ''));
    return among(
      kept.map(({ value }) => value),
      inner,
    );
  }
  if (node.kind === 'binary') {
    return node.operator === '+' || node.operator === '<<'
      ? inMerged(analysis, [node.left, node.right], { ...search, isNested: true })
      : undefined;
  }
  const type = tellingTypeOf(analysis, node);
  if (search.isNested && mayBe(type, 'Sensitive') && branchValues(node).length === 0) return node;
  if (type && !mayBe(type, 'Array', 'Hash') && branchValues(node).length === 0) return undefined;
  const sources = [...assignedValues(analysis, node), ...branchValues(node)];
  if (sources.length > 0) return among(sources, search);
  const call = asCall(node);
  if (call && MERGING.includes(call.name) && !call.lambda) return inMerged(analysis, call.args, search);
  const passed = call && passedOn(call);
  if (passed) return among(passed, call.name.startsWith('pick') || call.name === 'filter' ? search : inner);
  return holdsSecret(type, search.replaced, new Set()) ? node : undefined;
}

function firstOf(nodes: readonly Node[], find: (node: Node, index: number) => Node | undefined): Node | undefined {
  for (const [index, node] of nodes.entries()) {
    const found = find(node, index);
    if (found) return found;
  }
  return undefined;
}

/** The expressions whose values end up in a call's result. Undefined where only its type can tell. */
function passedOn({ name, args, lambda }: CallParts): readonly Node[] | undefined {
  if (KEEPING.includes(name)) return args;
  if (name === 'new' && isType(args[0], 'Hash', 'Array')) return args.slice(1, 2);
  if (name === 'map') return lambda?.body.slice(-1);
  if (name === 'each') return [];
  if (name !== 'filter' || !lambda) return undefined;
  // Any filter but one for undef may be there to take the secrets out.
  const dropsUndef = nodesIn(lambda).some((node) => node.kind === 'undef' || isType(node, 'Undef', 'NotUndef'));
  return dropsUndef ? args : [];
}

function inMerged(analysis: Analysis, parts: readonly Node[], search: Search): Node | undefined {
  return firstOf(parts, (part, index) => {
    const later = parts.slice(index + 1).map((each) => analysis.typeOf(each));
    const keys = later.flatMap((type) => (type instanceof StructType ? type.members.map(({ name }) => name) : []));
    return secretIn(analysis, part, { ...search, replaced: [...search.replaced, ...keys] });
  });
}

function holdsSecret(type: PuppetType | undefined, replaced: readonly string[], seen: Set<PuppetType>): boolean {
  if (!type || seen.has(type) || kindsOf(type).size > MOST_KINDS) return false;
  seen.add(type);
  return membersOf(type).some((member) => {
    const held =
      member instanceof StructType
        ? member.members.filter(({ name }) => !replaced.includes(name)).map((each) => each.type)
        : [valuesOf(member)];
    return held.some(
      (each) => (mayBe(each, 'Sensitive') && kindsOf(each).size <= MOST_KINDS) || holdsSecret(each, [], seen),
    );
  });
}
