import type {
  Attribute,
  Collector,
  Node,
  Relationship,
  Resource,
  ResourceDefaults,
  ResourceOverride,
} from '../../syntax/ast.ts';
import { EppError, fail } from '../../syntax/diagnostic.ts';
import type { Place } from '../../syntax/source.ts';
import { forEachChild } from '../../syntax/walk.ts';
import { ClassType, ResourceType } from '../../types/index.ts';
import { Hash } from '../../values/hash.ts';
import { DEFAULT } from '../../values/rich.ts';
import { describeKind, toText } from '../../values/text.ts';
import { isList, type Value } from '../../values/value.ts';
import { effectsOf, resourceTypeName, writtenName } from '../classes/effects.ts';
import { type Attributes, namingAttributesOf, titlesIn } from '../classes/resource-names.ts';
import { tolerated } from '../classes/uncomputable.ts';
import { placed } from '../errors.ts';
import type { Evaluate, Frame } from '../frame.ts';
import type { Context } from './context.ts';

type CatalogStatement = Resource | ResourceDefaults | ResourceOverride | Collector | Relationship;

/** Only names are kept. A template's other parts are still evaluated, since they may fail or assign. */
export function compileCatalogStatement(context: Context, node: CatalogStatement): Evaluate {
  if (node.kind === 'resource') return compileResource(context, node);
  const parts: Evaluate[] = [];
  forEachChild(node, (child) => {
    if (isNeeded(context, child)) parts.push(context.expression(child));
  });
  const place = context.place(node);
  return (frame) => {
    for (const part of parts) {
      const value = part(frame);
      if (node.kind !== 'relationship' || isRelatable(value)) continue;
      const message = `'${node.operator}' relates resources and classes, not ${describeKind(value)}`;
      throw new EppError('wrong-operand', message, { place });
    }
    return [];
  };
}

function isNeeded(context: Context, node: Node): boolean {
  if (!context.skipsAttributes) return true;
  const { variables, classes, resourceTypes } = effectsOf([node]);
  return variables.length > 0 || classes.length > 0 || resourceTypes.length > 0;
}

function isRelatable(value: Value): boolean {
  if (isList(value)) return value.every(isRelatable);
  return typeof value === 'string' || value instanceof ResourceType || value instanceof ClassType;
}

function compileResource(context: Context, node: Resource): Evaluate {
  const type = context.expression(node.type);
  const written = writtenName(node.type).name;
  const bodies = node.bodies.map(({ title, attributes }) => ({
    title: context.expression(title),
    attributes: compileAttributes(context, attributes, written),
  }));
  const place = context.place(node);
  return (frame) => {
    try {
      const typeName = resourceTypeName(toText(type(frame)));
      const isClass = typeName === 'class';
      if (!isClass && !context.skipsAttributes) context.code.type(typeName);
      const declarations = bodies.flatMap(({ title, attributes }) => {
        const titles = titlesIn(title(frame));
        const own = attributes(frame, isClass);
        return titles.map((each) => ({ title: each, own }));
      });
      const shared = declarations.find(({ title }) => title === DEFAULT)?.own ?? [];
      return declarations.flatMap(({ title, own }): Value[] => {
        if (title === DEFAULT) return [];
        const attributes = new Map([...shared, ...own]);
        if (isClass) return [declareClass(frame, title, attributes, place)];
        return typeof title === 'string' ? [frame.render.catalog.addResource(typeName, title, attributes)] : [];
      });
    } catch (error) {
      throw placed(error, place);
    }
  };
}

function declareClass(frame: Frame, name: Value, args: Attributes, place: Place): ClassType {
  if (typeof name !== 'string') fail('bad-class-name', `A class is named by a String, not ${describeKind(name)}`);
  frame.render.catalog.declare(name, args, { module: frame.outer.lookup('module_name') ?? null, place });
  return new ClassType(name);
}

/** `type` is undefined if it is computed, and so may be `class`, which needs all of its attributes. */
function compileAttributes(
  context: Context,
  attributes: readonly Attribute[],
  type: string | undefined,
): (frame: Frame, isClass: boolean) => Attributes {
  const naming = type === undefined || type === 'class' ? undefined : namingAttributesOf(type);
  const compiled = attributes
    .map(({ name, value }) => ({ name, value, hasEffects: isNeeded(context, value) }))
    .filter(({ name, hasEffects }) => hasEffects || name === '*' || !naming || naming.includes(name))
    .map(({ name, value, hasEffects }) => ({ name, hasEffects, evaluate: context.expression(value) }));
  return (frame, isClass) => {
    const given = new Map<string, Value | EppError>();
    for (const { name, hasEffects, evaluate } of compiled) {
      try {
        const value = evaluate(frame);
        if (name !== '*') given.set(name, value);
        else for (const [key, each] of argumentsIn(value)) given.set(key, each);
      } catch (thrown) {
        // An attribute that can't be computed costs only itself, unless more than its value is lost.
        if (isClass ? name === '*' : hasEffects) throw thrown;
        // Of all that a hash may hold, an alias is what puts any resource's names in doubt.
        given.set(name === '*' ? 'alias' : name, tolerated(thrown));
      }
    }
    return given;
  };
}

export function argumentsIn(hash: Value): Attributes {
  if (!(hash instanceof Hash)) fail('wrong-operand', `Parameters are given as a Hash, not ${describeKind(hash)}`);
  return new Map(hash.entries().map(([key, value]) => [toText(key), value]));
}
