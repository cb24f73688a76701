import type { Collector, Relationship, Resource, ResourceDefaults, ResourceOverride } from '../../syntax/ast.ts';
import { EppError } from '../../syntax/diagnostic.ts';
import { forEachChild } from '../../syntax/walk.ts';
import { ClassType, parameterize, ResourceType } from '../../types/index.ts';
import { describeKind, toText } from '../../values/text.ts';
import { isList, type List, type Value } from '../../values/value.ts';
import { attempt } from '../errors.ts';
import type { Evaluate } from '../frame.ts';
import type { Context } from './context.ts';

type CatalogStatement = Resource | ResourceDefaults | ResourceOverride | Collector | Relationship;

/** There is no catalog to add to. The parts are still evaluated, since they may fail or assign. */
export function compileCatalogStatement(context: Context, node: CatalogStatement): Evaluate {
  if (node.kind === 'resource') return compileResource(context, node);
  const parts: Evaluate[] = [];
  forEachChild(node, (child) => parts.push(context.expression(child)));
  return (frame) => {
    for (const part of parts) {
      const value = part(frame);
      if (node.kind === 'relationship' && !isRelatable(value)) {
        throw new EppError(
          'wrong-operand',
          `'${node.operator}' relates resources and classes, not ${describeKind(value)}`,
          {
            place: context.place(node),
          },
        );
      }
    }
    return [];
  };
}

function isRelatable(value: Value): boolean {
  if (isList(value)) return value.every(isRelatable);
  return typeof value === 'string' || value instanceof ResourceType || value instanceof ClassType;
}

function compileResource(context: Context, node: Resource): Evaluate {
  const type = context.expression(node.type);
  const bodies = node.bodies.map(({ title, attributes }) => ({
    title: context.expression(title),
    attributes: attributes.map(({ value }) => context.expression(value)),
  }));
  const place = context.place(node);
  const references = (typeName: Value, titles: List): List => {
    const resourceType = context.code.type(toText(typeName));
    return titles.map((title) => parameterize(resourceType, [title]));
  };
  return (frame) => {
    const typeName = type(frame);
    const titles = bodies.flatMap(({ title, attributes }) => {
      const value = title(frame);
      for (const attribute of attributes) attribute(frame);
      return isList(value) ? value : [value];
    });
    return attempt(
      place,
      references,
      typeName,
      titles.filter((title) => typeof title === 'string'),
    );
  };
}
