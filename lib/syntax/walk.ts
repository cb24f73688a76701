import type { Attribute, Body, Node, Parameter } from './ast.ts';

type Visit = (child: Node) => void;

/** How to go through the parts of a node that are no nodes themselves. */
export interface Lists {
  body(body: Body, visit: Visit): void;
  parameters(parameters: readonly Parameter[], visit: Visit): void;
  attributes(attributes: readonly Attribute[], visit: Visit): void;
}

const PLAINLY: Lists = { body: all, parameters: forEachInParameters, attributes: forEachInAttributes };

/** Visits a node's direct children, in source order. */
export function forEachChild(node: Node, visit: Visit, lists = PLAINLY): void {
  switch (node.kind) {
    case 'embedded':
    case 'parenthesized':
    case 'render-expression':
      visit(node.expression);
      break;
    case 'interpolation':
      all(node.parts, visit);
      break;
    case 'heredoc':
      visit(node.text);
      break;
    case 'array':
      all(node.elements, visit);
      break;
    case 'hash':
      for (const { key, value } of node.entries) {
        visit(key);
        visit(value);
      }
      break;
    case 'binary':
    case 'relationship':
      visit(node.left);
      visit(node.right);
      break;
    case 'not':
    case 'negate':
    case 'splat':
      visit(node.operand);
      break;
    case 'assignment':
      visit(node.target);
      visit(node.value);
      break;
    case 'access':
      visit(node.target);
      all(node.keys, visit);
      break;
    case 'lambda':
    case 'function':
      lists.parameters(node.parameters, visit);
      if (node.returnType) visit(node.returnType);
      lists.body(node.body, visit);
      break;
    case 'call':
    case 'method-call':
      if (node.kind === 'method-call') visit(node.receiver);
      visit(node.callee);
      all(node.arguments, visit);
      if (node.lambda) visit(node.lambda);
      break;
    case 'if':
    case 'unless':
      visit(node.test);
      lists.body(node.body, visit);
      if (node.otherwise) lists.body(node.otherwise, visit);
      break;
    case 'case':
      visit(node.test);
      for (const option of node.options) {
        all(option.matches, visit);
        lists.body(option.body, visit);
      }
      break;
    case 'selector':
      visit(node.test);
      for (const option of node.options) {
        visit(option.match);
        visit(option.value);
      }
      break;
    case 'sequence':
    case 'type-definition':
      lists.body(node.body, visit);
      break;
    case 'resource':
      visit(node.type);
      for (const body of node.bodies) {
        visit(body.title);
        lists.attributes(body.attributes, visit);
      }
      break;
    case 'resource-defaults':
      visit(node.type);
      lists.attributes(node.attributes, visit);
      break;
    case 'resource-override':
      visit(node.target);
      lists.attributes(node.attributes, visit);
      break;
    case 'collector':
      visit(node.type);
      if (node.query) visit(node.query);
      lists.attributes(node.attributes, visit);
      break;
    case 'class':
    case 'define':
      lists.parameters(node.parameters, visit);
      lists.body(node.body, visit);
      break;
    case 'node':
      all(node.hosts, visit);
      if (node.parent) visit(node.parent);
      lists.body(node.body, visit);
      break;
    case 'type-alias':
      visit(node.type);
      break;
    case 'type-mapping':
      visit(node.type);
      visit(node.mapping);
      break;
  }
}

/** Visits the type and the default of each parameter. */
export function forEachInParameters(parameters: readonly Parameter[], visit: Visit): void {
  for (const parameter of parameters) {
    if (parameter.type) visit(parameter.type);
    if (parameter.default) visit(parameter.default);
  }
}

function all(nodes: readonly Node[], visit: Visit): void {
  for (const node of nodes) visit(node);
}

function forEachInAttributes(list: readonly Attribute[], visit: Visit): void {
  for (const attribute of list) visit(attribute.value);
}

export function withoutParentheses(node: Node): Node {
  return node.kind === 'parenthesized' ? withoutParentheses(node.expression) : node;
}
