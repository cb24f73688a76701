import type {
  Attribute,
  Body,
  Conditional,
  IntegerLiteral,
  Lambda,
  Node,
  Parameter,
  ResourceForm,
  Template,
} from '../ast.ts';
import { floatToText } from '../float-text.ts';
import { regexpNotation } from '../regexp-notation.ts';
import { BREAK, DEDENT, INDENT, type Item } from './layout.ts';
import { nonEmptyParts } from './parts.ts';

const RADIX_PREFIXES = { 8: '0', 10: '', 16: '0x' };
const FORM_PREFIXES: Record<ResourceForm, string> = { regular: '', virtual: 'virtual-', exported: 'exported-' };
const RENAMED_OPERATORS: Record<string, string> = { and: '&&', or: '||' };

export function templateToOld({ parameters = [], body }: Template): Item {
  return ['lambda', ...parameterList(parameters), ['epp', block(body)]];
}

function all(nodes: readonly Node[]): Item[] {
  return nodes.map(toOld);
}

function optional(node: Node | undefined): Item[] {
  return node ? [toOld(node)] : [];
}

function labelled(label: string, node: Node | undefined): Item[] {
  return node ? [[label, toOld(node)]] : [];
}

function onOwnLines(items: readonly Item[]): Item[] {
  return [INDENT, ...items.flatMap((item): Item[] => [BREAK, item]), DEDENT];
}

function block(body: Body): Item {
  return body.length === 0 ? [] : ['block', ...onOwnLines(all(body)), BREAK];
}

function bareIfSingle(body: Body): Item {
  return body.length === 1 ? toOld(body[0]) : block(body);
}

function parameterToOld({ name, type, capturesRest, default: value }: Parameter): Item {
  const atom = capturesRest ? `*${name}` : name;
  const label = (value ? '=' : '') + (type ? 't' : '');
  return label ? [label, ...optional(type), atom, ...optional(value)] : atom;
}

function parameterList(parameters: readonly Parameter[]): Item[] {
  return parameters.length > 0 ? [['parameters', ...parameters.map(parameterToOld)]] : [];
}

function signatureAndBody({
  parameters,
  returnType,
  body,
}: Pick<Lambda, 'parameters' | 'returnType' | 'body'>): Item[] {
  return [...parameterList(parameters), ...labelled('return_type', returnType), block(body)];
}

function attributeLines(attributes: readonly Attribute[]): Item[] {
  return onOwnLines(attributes.map(({ name, operator, value }) => [name, operator, toOld(value)]));
}

function conditionalToOld({ kind, test, body, otherwise }: Conditional): Item {
  const branch = (label: string, statements: Body): Item => [label, INDENT, bareIfSingle(statements), DEDENT];
  const items: Item[] = [kind, toOld(test), INDENT, BREAK, branch('then', body)];
  // Without an `else`, Puppet never takes the indentation back, so all that follows drifts to the right.
  if (otherwise?.length) items.push(BREAK, branch('else', otherwise), DEDENT);
  return items;
}

function integerText({ value, radix }: IntegerLiteral): string {
  return RADIX_PREFIXES[radix] + value.toString(radix).toUpperCase();
}

function toOld(node: Node): Item {
  switch (node.kind) {
    case 'undef':
    case 'default':
      return `:${node.kind}`;
    case 'boolean':
      return String(node.value);
    case 'integer':
      return integerText(node);
    case 'float':
      return floatToText(node.value);
    case 'string':
      return `'${node.value}'`;
    case 'regexp':
      return regexpNotation(node.pattern);
    case 'name':
    case 'type-name':
      return node.name;
    case 'reserved':
      return ['reserved', node.word];
    case 'variable':
      return `$${node.name}`;
    case 'embedded':
      return ['str', toOld(node.expression)];
    case 'interpolation':
      return ['cat', ...all(nonEmptyParts(node))];
    case 'heredoc':
      return [`@(${node.syntax})`, ...onOwnLines([toOld(node.text)]), BREAK];
    case 'array':
      return ['[]', ...all(node.elements)];
    case 'hash':
      return ['{}', ...node.entries.map(({ key, value }) => all([key, value]))];
    case 'binary':
    case 'relationship':
      return [RENAMED_OPERATORS[node.operator] ?? node.operator, toOld(node.left), toOld(node.right)];
    case 'not':
      return ['!', { early: toOld(node.operand) }];
    case 'negate':
      return ['-', toOld(node.operand)];
    case 'splat':
      return ['unfold', toOld(node.operand)];
    case 'parenthesized':
      return toOld(node.expression);
    case 'assignment':
      return [node.operator, toOld(node.target), toOld(node.value)];
    case 'access':
      return ['slice', toOld(node.target), node.keys.length === 1 ? toOld(node.keys[0]) : all(node.keys)];
    case 'lambda':
      return ['lambda', ...signatureAndBody(node)];
    case 'call':
      return [node.statement ? 'invoke' : 'call', toOld(node.callee), ...all(node.arguments), ...optional(node.lambda)];
    case 'method-call':
      return [
        'call-method',
        ['.', ...all([node.receiver, node.callee])],
        ...all(node.arguments),
        ...optional(node.lambda),
      ];
    case 'if':
    case 'unless':
      return conditionalToOld(node);
    case 'case': {
      const options = node.options.map(({ matches, body }): Item => ['when', all(matches), ['then', block(body)]]);
      return ['case', toOld(node.test), ...onOwnLines(options)];
    }
    case 'selector':
      return [
        '?',
        toOld(node.test),
        ...node.options.map(({ match, value }): Item => [toOld(match), '=>', toOld(value)]),
      ];
    case 'render-text':
      // Unlike a string, text keeps the space before it whatever its lines start with.
      return [`render-s '${node.text}'`];
    case 'render-expression':
      return ['render', toOld(node.expression)];
    case 'sequence':
      return bareIfSingle(node.body);
    case 'resource': {
      const bodies = node.bodies.map(({ title, attributes }): Item => [toOld(title), ...attributeLines(attributes)]);
      return [`${FORM_PREFIXES[node.form]}resource`, toOld(node.type), ...onOwnLines(bodies)];
    }
    case 'resource-defaults':
      return [`${FORM_PREFIXES[node.form]}resource-defaults`, toOld(node.type), ...attributeLines(node.attributes)];
    case 'resource-override':
      return [`${FORM_PREFIXES[node.form]}override`, toOld(node.target), ...attributeLines(node.attributes)];
    case 'collector':
      // This format leaves out a collector's attributes.
      return [
        'collect',
        toOld(node.type),
        ...onOwnLines([[node.exported ? '<<| |>>' : '<| |>', ...optional(node.query)]]),
      ];
    case 'class': {
      const parent = node.parent === undefined ? [] : [['inherits', node.parent]];
      return ['class', node.name, ...parent, ...parameterList(node.parameters), block(node.body)];
    }
    case 'define':
      return ['define', node.name, ...parameterList(node.parameters), block(node.body)];
    case 'function':
      return ['function', node.name, ...signatureAndBody(node)];
    case 'node':
      return ['node', ['matches', ...all(node.hosts)], ...labelled('parent', node.parent), block(node.body)];
    case 'type-alias':
      return [node.kind, node.name, toOld(node.type)];
    case 'type-definition':
      return [node.kind, node.name, node.parent ?? '', block(node.body)];
    case 'type-mapping':
      return [node.kind, toOld(node.type), toOld(node.mapping)];
  }
}
