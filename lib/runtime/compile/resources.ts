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
import { forEachChild } from '../../syntax/walk.ts';
import { ClassType, ResourceType } from '../../types/index.ts';
import { Hash } from '../../values/hash.ts';
import { DEFAULT } from '../../values/rich.ts';
import { describeKind, toText } from '../../values/text.ts';
import { isList, type List, type Value } from '../../values/value.ts';
import type { ClassArguments } from '../classes/compiled-class.ts';
import { effectsOf } from '../classes/effects.ts';
import { tolerated } from '../classes/uncomputable.ts';
import { placed } from '../errors.ts';
import type { Evaluate, Frame } from '../frame.ts';
import type { Context } from './context.ts';

type CatalogStatement = Resource | ResourceDefaults | ResourceOverride | Collector | Relationship;

/** Only titles are kept. A template's other parts are still evaluated, since they may fail or assign. */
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
  const { variables, classes, declaresResources } = effectsOf([node]);
  return variables.length > 0 || classes.length > 0 || declaresResources;
}

function isRelatable(value: Value): boolean {
  if (isList(value)) return value.every(isRelatable);
  return typeof value === 'string' || value instanceof ResourceType || value instanceof ClassType;
}

function titlesIn(value: Value): List {
  return isList(value) ? value.flatMap(titlesIn) : [value];
}

function compileResource(context: Context, node: Resource): Evaluate {
  if (node.type.kind === 'name' && node.type.name === 'class') return compileClassDeclaration(context, node);
  const type = context.expression(node.type);
  const bodies = node.bodies.map(({ title, attributes }) => ({
    title: context.expression(title),
    attributes: attributes
      .filter(({ value }) => isNeeded(context, value))
      .map(({ value }) => context.expression(value)),
  }));
  const place = context.place(node);
  return (frame) => {
    try {
      const typeName = toText(type(frame));
      if (!context.skipsAttributes) context.code.type(typeName);
      const titles = bodies.flatMap(({ title, attributes }) => {
        const value = title(frame);
        for (const attribute of attributes) attribute(frame);
        return titlesIn(value).filter((each) => typeof each === 'string');
      });
      return titles.map((title) => frame.render.catalog.addResource(typeName, title));
    } catch (error) {
      throw placed(error, place);
    }
  };
}

function compileClassDeclaration(context: Context, node: Resource): Evaluate {
  const bodies = node.bodies.map(({ title, attributes }) => ({
    title: context.expression(title),
    args: compileArguments(context, attributes),
  }));
  const place = context.place(node);
  return (frame) => {
    try {
      const declarations = bodies.flatMap(({ title, args }) => {
        const names = titlesIn(title(frame));
        const given = args(frame);
        return names.map((name) => ({ name, given }));
      });
      const shared = declarations.find(({ name }) => name === DEFAULT)?.given ?? [];
      const declarer = { module: frame.outer.lookup('module_name') ?? null, place };
      return declarations.flatMap(({ name, given }) => {
        if (name === DEFAULT) return [];
        if (typeof name !== 'string') fail('bad-class-name', `A class is named by a String, not ${describeKind(name)}`);
        frame.render.catalog.declare(name, new Map([...shared, ...given]), declarer);
        return [new ClassType(name)];
      });
    } catch (error) {
      throw placed(error, place);
    }
  };
}

function compileArguments(context: Context, attributes: readonly Attribute[]): (frame: Frame) => ClassArguments {
  const compiled = attributes.map(({ name, value }) => ({ name, evaluate: context.expression(value) }));
  return (frame) => {
    const args = new Map<string, Value | EppError>();
    for (const { name, evaluate } of compiled) {
      if (name === '*') {
        for (const [key, value] of argumentsIn(evaluate(frame))) args.set(key, value);
        continue;
      }
      try {
        args.set(name, evaluate(frame));
      } catch (thrown) {
        args.set(name, tolerated(thrown));
      }
    }
    return args;
  };
}

export function argumentsIn(hash: Value): ClassArguments {
  if (!(hash instanceof Hash)) fail('wrong-operand', `Parameters are given as a Hash, not ${describeKind(hash)}`);
  return new Map(hash.entries().map(([key, value]) => [toText(key), value]));
}
