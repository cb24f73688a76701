import type { Body, Node } from './ast.ts';

/** Whether evaluating the node does nothing but give a value. As in Puppet, operands are not looked into. */
export function hasNoEffect(node: Node): boolean {
  switch (node.kind) {
    case 'undef':
    case 'default':
    case 'boolean':
    case 'integer':
    case 'float':
    case 'string':
    case 'regexp':
    case 'name':
    case 'reserved':
    case 'type-name':
    case 'variable':
    case 'interpolation':
    case 'heredoc':
    case 'array':
    case 'hash':
    case 'access':
    case 'not':
    case 'negate':
    case 'splat':
    case 'selector':
      return true;
    case 'binary':
      return node.operator !== '=~' && node.operator !== '!~';
    case 'sequence':
      return allHaveNoEffect(node.body);
    case 'parenthesized':
      return hasNoEffect(node.expression);
    case 'if':
    case 'unless':
      return hasNoEffect(node.test) && allHaveNoEffect(node.body) && allHaveNoEffect(node.otherwise ?? []);
    case 'case':
      return (
        hasNoEffect(node.test) &&
        node.options.every(({ matches, body }) => allHaveNoEffect(matches) && allHaveNoEffect(body))
      );
    default:
      return false;
  }
}

function allHaveNoEffect(body: Body): boolean {
  return body.every(hasNoEffect);
}
