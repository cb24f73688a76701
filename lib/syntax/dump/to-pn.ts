import type { Attribute, Body, Lambda, Node, Parameter, ResourceForm, Template } from '../ast.ts';
import { isTiedToUnicode } from '../regexp-notation.ts';
import { nonEmptyParts } from './parts.ts';
import { call, map, type Pn } from './pn.ts';

export function templateToPn({ parameters = [], body }: Template): Pn {
  return call('lambda', [map({ params: parametersToPn(parameters), body: [call('epp', all(body))] })]);
}

function all(nodes: readonly Node[]): Pn[] {
  return nodes.map(toPn);
}

function optional(node: Node | undefined): Pn | undefined {
  return node && toPn(node);
}

function unlessEmpty(nodes: Body = []): Pn | undefined {
  return nodes.length > 0 ? all(nodes) : undefined;
}

/** A branch that holds nothing but a sequence is dumped as that sequence's statements. */
function branchToPn(body: Body = []): Pn | undefined {
  return unlessEmpty(body.length === 1 && body[0].kind === 'sequence' ? body[0].body : body);
}

function parametersToPn(parameters: readonly Parameter[]): Pn | undefined {
  if (parameters.length === 0) return undefined;
  return {
    entries: parameters.map(({ name, type, capturesRest, default: value }) => [
      name,
      map({ type: optional(type), splat: capturesRest || undefined, value: optional(value) }),
    ]),
  };
}

function callToPn(name: string, functor: Pn, operands: readonly Node[], lambda: Lambda | undefined): Pn {
  return call(name, [map({ functor, args: all(operands), block: optional(lambda) })]);
}

function attributesToPn(attributes: readonly Attribute[]): Pn[] {
  return attributes.map(({ name, operator, value }) =>
    name === '*' ? call('splat-hash', [toPn(value)]) : call(operator, [name, toPn(value)]),
  );
}

function withForm(name: string, form: ResourceForm, fields: Record<string, Pn>): Pn {
  return call(name, [map({ ...fields, form: form === 'regular' ? undefined : form })]);
}

function negationToPn(operand: Node): Pn {
  if (operand.kind === 'integer') return -BigInt(operand.value);
  return operand.kind === 'float' ? -operand.value : call('-', [toPn(operand)]);
}

function toPn(node: Node): Pn {
  switch (node.kind) {
    case 'undef':
      return null;
    case 'default':
      return call('default');
    case 'boolean':
    case 'float':
    case 'string':
      return node.value;
    case 'integer': {
      const value = BigInt(node.value);
      return node.radix === 10 ? value : call('int', [map({ radix: BigInt(node.radix), value })]);
    }
    case 'regexp':
      return call('regexp', [isTiedToUnicode(node.pattern) ? `(?-imx:${node.pattern})` : node.pattern]);
    case 'name':
      return call('qn', [node.name]);
    case 'reserved':
      return call('reserved', [node.word]);
    case 'type-name':
      return call('qr', [node.name]);
    case 'variable':
      return call('var', [node.name]);
    case 'embedded':
      return call('str', [toPn(node.expression)]);
    case 'interpolation':
      return call('concat', all(nonEmptyParts(node)));
    case 'heredoc':
      return call('heredoc', [map({ syntax: node.syntax || undefined, text: toPn(node.text) })]);
    case 'array':
      return call('array', all(node.elements));
    case 'hash': {
      const entries = node.entries.map(({ key, value }) => call('=>', all([key, value])));
      return call('hash', entries);
    }
    case 'binary':
    case 'relationship':
      return call(node.operator, all([node.left, node.right]));
    case 'not':
      return call('!', [toPn(node.operand)]);
    case 'negate':
      return negationToPn(node.operand);
    case 'splat':
      return call('unfold', [toPn(node.operand)]);
    case 'parenthesized':
      return call('paren', [toPn(node.expression)]);
    case 'assignment':
      return call(node.operator, all([node.target, node.value]));
    case 'access':
      return call('access', all([node.target, ...node.keys]));
    case 'lambda':
      return call('lambda', [
        map({
          params: parametersToPn(node.parameters),
          returns: optional(node.returnType),
          body: unlessEmpty(node.body),
        }),
      ]);
    case 'call':
      return callToPn(node.statement ? 'invoke' : 'call', toPn(node.callee), node.arguments, node.lambda);
    case 'method-call':
      return callToPn('call-method', call('.', all([node.receiver, node.callee])), node.arguments, node.lambda);
    case 'if':
    case 'unless':
      return call(node.kind, [
        map({
          test: toPn(node.test),
          // biome-ignore lint/suspicious/noThenProperty: the format names the key, and it is never awaited
          then: branchToPn(node.body),
          else: branchToPn(node.otherwise),
        }),
      ]);
    case 'case': {
      const options = node.options.map(({ matches, body }) =>
        // biome-ignore lint/suspicious/noThenProperty: the format names the key, and it is never awaited
        map({ when: all(matches), then: unlessEmpty(body) ?? [call('nop')] }),
      );
      return call('case', [toPn(node.test), options]);
    }
    case 'selector':
      return call('?', [toPn(node.test), node.options.map(({ match, value }) => call('=>', all([match, value])))]);
    case 'render-text':
      return call('render-s', [node.text]);
    case 'render-expression':
      return call('render', [toPn(node.expression)]);
    case 'sequence':
      return node.body.length === 1 ? toPn(node.body[0]) : call('block', all(node.body));
    case 'resource':
      return withForm('resource', node.form, {
        type: toPn(node.type),
        bodies: node.bodies.map(({ title, attributes }) =>
          map({ title: toPn(title), ops: attributesToPn(attributes) }),
        ),
      });
    case 'resource-defaults':
      return withForm(node.kind, node.form, { type: toPn(node.type), ops: attributesToPn(node.attributes) });
    case 'resource-override':
      return withForm(node.kind, node.form, { resources: toPn(node.target), ops: attributesToPn(node.attributes) });
    case 'collector':
      return call('collect', [
        map({
          type: toPn(node.type),
          query: call(node.exported ? 'exported-query' : 'virtual-query', node.query && [toPn(node.query)]),
          ops: node.attributes.length > 0 ? attributesToPn(node.attributes) : undefined,
        }),
      ]);
    case 'class':
    case 'define':
    case 'function':
      return call(node.kind, [
        map({
          name: node.name,
          parent: node.kind === 'class' ? node.parent : undefined,
          params: parametersToPn(node.parameters),
          body: unlessEmpty(node.body),
          returns: node.kind === 'function' ? optional(node.returnType) : undefined,
        }),
      ]);
    case 'node':
      return call('node', [
        map({ matches: all(node.hosts), parent: optional(node.parent), body: unlessEmpty(node.body) }),
      ]);
    case 'type-alias':
      return call(node.kind, [node.name, toPn(node.type)]);
    case 'type-definition': {
      const body = call(node.body.length > 0 ? 'block' : 'nop', all(node.body));
      return call(node.kind, [node.name, node.parent ?? null, body]);
    }
    case 'type-mapping':
      return call(node.kind, all([node.type, node.mapping]));
  }
}
