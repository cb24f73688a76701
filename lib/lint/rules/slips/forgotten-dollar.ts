import type { Access, Binary, Node } from '../../../syntax/ast.ts';
import { withoutLeadingColons } from '../../../syntax/names.ts';
import { withoutParentheses } from '../../../syntax/walk.ts';
import { asCall } from '../../analysis/calls-and-literals.ts';
import { splitQualified, variablesOfClass } from '../../analysis/class-variables.ts';
import type { Binding } from '../../analysis/scopes.ts';
import { mustBe } from '../../analysis/type-kinds.ts';
import type { Analysis, Rule } from '../../rule.ts';
import { bindingAt, branchesOf } from './tree.ts';

/** What it takes for a bare word to be a slip where it stands: nothing, a variable of its name, or an unread one. */
type Evidence = 'none' | 'variable' | 'unread';

const ALWAYS_SET = ['facts', 'trusted', 'server_facts'];
/** Their arguments are names, which are often written bare. */
const TAKES_NAMES = /^(lookup|hiera\w*|include|contain|require|tag|tagged|defined|fact|getvar|call|create_resources)$/;
const CONSTANTS = ['name', 'string', 'integer', 'float', 'boolean', 'undef', 'regexp'];

export const forgottenDollar: Rule = {
  code: 'forgotten-dollar',
  severity: 'error',
  summary:
    "A variable's `$` is missing, so Puppet reads the bare word as a String. Bare words are normal in places such " +
    'as `$user[name]` or `$state == present`. There the word is reported only if a variable of that name is never ' +
    'read, or is the item of an enclosing loop. This is an error if the render fails, and otherwise a warning. It ' +
    "is a notice for a printed word that is not a parameter's name.",
  wrong: "family <%= facts['os']['family'] %>\n",
  right: "family <%= $facts['os']['family'] %>\n",
  fixes: 'It adds the `$` if a variable has that name and the word is indexed by a String, which would always fail.',
  check(context) {
    const outside = context.nodes('variable').filter((variable) => !context.bindingOf(variable));
    const outsideNames = new Set(outside.map(({ name }) => withoutLeadingColons(name)));
    for (const word of context.nodes('name')) {
      const binding = bindingAt(context, word.name, word.start);
      const evidence = evidenceNeeded(context, word, binding);
      if (!evidence) continue;
      const name = withoutLeadingColons(word.name);
      const exists = !!binding || ALWAYS_SET.includes(name) || outsideNames.has(name) || isOfClass(context, name);
      if ((evidence === 'variable' && !exists) || (evidence === 'unread' && binding?.reads.length !== 0)) continue;
      const parent = context.parentOf(word);
      const fails =
        parent?.kind === 'access' && parent.target === word && mustBe(context.typeOf(parent.keys[0]), 'String');
      const mayBeText = !exists && !!context.template.parameters && parent?.kind === 'render-expression';
      context.report(
        word,
        `Without a '$', this is the text '${word.name}' and not a variable`,
        `Write $${word.name}. If the text is meant, put it in quotes.`,
        fails ? 'error' : mayBeText ? 'notice' : 'warning',
        fails && exists ? [{ start: word.start, end: word.start, text: '$' }] : undefined,
      );
    }
  },
};

function isOfClass({ modules }: Analysis, name: string): boolean {
  const qualified = splitQualified(name);
  return !!qualified && variablesOfClass(modules, qualified.owner).variables.has(qualified.member);
}

/** Undefined where a bare word is always right. */
function evidenceNeeded(analysis: Analysis, node: Node, binding: Binding | undefined): Evidence | undefined {
  const parent = analysis.parentOf(node);
  switch (parent?.kind) {
    case 'parenthesized':
      return evidenceNeeded(analysis, parent, binding);
    case 'render-expression':
    case 'not':
      return 'none';
    case 'embedded':
    case 'negate':
    case 'splat':
      return 'variable';
    case 'if':
    case 'unless':
    case 'case':
      if (parent.test === node) return 'none';
      return branchesOf(parent)?.some((body) => body.includes(node)) ? 'unread' : undefined;
    case 'selector':
      if (parent.test === node) return 'none';
      return parent.options.some(({ value }) => value === node) ? 'unread' : undefined;
    case 'access':
      return parent.target === node ? 'none' : asKey(analysis, parent, binding);
    case 'binary':
      return asOperand(parent, node, binding);
    case 'call':
    case 'method-call': {
      const call = asCall(parent);
      if (!call || parent.callee === node || TAKES_NAMES.test(call.name)) return undefined;
      if (call.args[0] === node && call.lambda) return 'none';
      const isKey = (call.name === 'dig' || call.name === 'get') && call.args[0] !== node;
      return isKey ? 'unread' : 'variable';
    }
    case 'hash':
      return parent.entries.some(({ value }) => value === node) ? 'unread' : undefined;
    case 'lambda':
      return binding?.lambda === parent && parent.body.includes(node) ? 'variable' : undefined;
    case 'array':
    case 'assignment':
      return 'unread';
    default:
      return undefined;
  }
}

function asOperand({ operator, left, right }: Binary, node: Node, binding: Binding | undefined): Evidence {
  if (operator === 'and' || operator === 'or') return 'none';
  const other = withoutParentheses(left === node ? right : left);
  if (operator === '==' || operator === '!=') {
    const isCollection = other.kind === 'array' || other.kind === 'hash';
    return isCollection || CONSTANTS.includes(other.kind) ? 'variable' : 'unread';
  }
  if (operator === 'in' && left === node) return other.kind === 'array' || binding?.lambda ? 'variable' : 'unread';
  return 'variable';
}

function asKey(analysis: Analysis, { target }: Access, binding: Binding | undefined): Evidence | undefined {
  if (mustBe(analysis.typeOf(target), 'Array')) return 'variable';
  let root = target;
  while (root.kind === 'access') root = root.target;
  if (root.kind !== 'variable') return undefined;
  if (!binding?.lambda) return ALWAYS_SET.includes(withoutLeadingColons(root.name)) ? undefined : 'unread';
  // In `|$name, $user|`, `$user[name]` is a field of the value.
  if (analysis.bindingOf(root)?.lambda === binding.lambda) return undefined;
  // A loop's item is the likely key of a hash from outside the loop, even where the loop reads it too.
  const isOutside = !analysis.bindingOf(root)?.lambda && !ALWAYS_SET.includes(withoutLeadingColons(root.name));
  return binding.parameter && target === root && isOutside ? 'variable' : 'unread';
}
