import type { Attribute as AttributeNode, Resource } from '../../syntax/ast.ts';
import { EppError, fail } from '../../syntax/diagnostic.ts';
import type { Place } from '../../syntax/source.ts';
import { Hash } from '../../values/hash.ts';
import { interned } from '../../values/remembered.ts';
import { describeKind, toText } from '../../values/text.ts';
import type { Value } from '../../values/value.ts';
import { type Attribute, type Attributes, Pending } from '../declarations.ts';
import { attempt } from '../errors.ts';
import type { Frame } from '../frame.ts';
import type { Context } from './context.ts';

/** `type` is that of the resource, for a declaration's attributes. */
export function compileAttributes(
  context: Context,
  nodes: readonly AttributeNode[],
  resource?: Resource,
): (frame: Frame, type?: string) => Attributes {
  const compiled = nodes.map((node) => ({
    name: interned(node.name),
    evaluate: context.attributeValue(node, resource),
    place: context.place(node),
    appends: node.operator === '+>',
  }));
  return (frame, type) => {
    const given = new Map<string, Attribute>();
    for (const { name, evaluate, place, appends } of compiled) {
      const value = evaluate(frame, type);
      if (name !== '*' || value instanceof Pending) setOnce(given, name, { value, place, appends });
      else for (const [key, each] of attempt(place, attributesIn, value, place)) setOnce(given, key, each);
    }
    return given;
  };
}

function setOnce(given: Map<string, Attribute>, name: string, attribute: Attribute): void {
  if (given.has(name)) {
    throw new EppError('duplicate-attribute', `The attribute '${name}' is given twice`, { place: attribute.place });
  }
  given.set(name, attribute);
}

export function attributesIn(hash: Value, place: Place): Attributes {
  if (!(hash instanceof Hash)) fail('wrong-operand', `Parameters are given as a Hash, not ${describeKind(hash)}`);
  return new Map(hash.entries().map(([key, value]) => [toText(key), { value, place }]));
}
