import type { Node } from '../../../syntax/ast.ts';
import { withoutParentheses } from '../../../syntax/walk.ts';
import { literalText, partsOf } from '../../analysis/calls-and-literals.ts';
import type { Analysis, Rule } from '../../rule.ts';

const under = (hash: string, keys: string) => keys.split(' ').map((key) => [key, `$${hash}['${key}']`] as const);

/** Each with where it is to be read. */
const NOT_FACTS: ReadonlyMap<string, string> = new Map([
  ...under('server_facts', 'environment servername serverip serverip6 serverversion'),
  ...under('trusted', 'certname authenticated extensions'),
  ...['server_facts', 'trusted', 'module_name', 'caller_module_name'].map((name) => [name, `$${name}`] as const),
  ['settings', '$settings::name, with the name of the setting'],
]);

export const notAFact: Rule = {
  code: 'not-a-fact',
  severity: 'warning',
  summary:
    "A value that comes from the server or from the node's certificate is read from `$facts`. `$facts` holds only " +
    'what the node sent, so the value is undef, unless a custom fact has that name.',
  wrong: "# Compiled by <%= $facts['servername'] %>\n",
  right: "# Compiled by <%= $server_facts['servername'] %>\n",
  check(context) {
    const flag = (node: Node, name = ''): void => {
      const place = name.startsWith('settings::') ? `$${name}` : NOT_FACTS.get(name);
      if (place) context.report(node, `'${name}' is set by the server, and is not a fact`, `Write ${place}.`);
    };
    for (const { target, keys } of context.nodes('access')) {
      if (isFacts(context, target)) for (const key of keys) flag(key, literalText(key));
    }
    for (const { operator, left, right } of context.nodes('binary')) {
      if (operator === 'in' && isFacts(context, right)) flag(left, literalText(left));
    }
    for (const { name, args } of context.nodes('call', 'method-call').map(partsOf)) {
      const [first, second] = args;
      if (name === 'fact') flag(first, literalText(first)?.split('.')[0]);
      else if (name === 'getvar') flag(first, /^(?:::)?facts\.([^.]*)/.exec(literalText(first) ?? '')?.[1]);
      else if (name === 'dig' && isFacts(context, first)) flag(second, literalText(second));
      else if (name === 'get' && isFacts(context, first)) flag(second, literalText(second)?.split('.')[0]);
    }
  },
};

/** `$facts`, or a variable that was given it. */
function isFacts(analysis: Analysis, written: Node | undefined): boolean {
  const isItself = (node: Node): boolean => node.kind === 'variable' && /^(::)?facts$/.test(node.name);
  const node = written && withoutParentheses(written);
  if (node?.kind !== 'variable') return false;
  const assignments = analysis.bindingOf(node)?.assignments ?? [];
  return isItself(node) || (assignments.length > 0 && assignments.every(({ value }) => isItself(value)));
}
