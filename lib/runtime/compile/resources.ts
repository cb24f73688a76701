import type { Node, Resource, ResourceDefaults, ResourceOverride } from '../../syntax/ast.ts';
import { fail } from '../../syntax/diagnostic.ts';
import { canonicalName } from '../../syntax/names.ts';
import type { Place } from '../../syntax/source.ts';
import { ClassType, ResourceType } from '../../types/index.ts';
import { budget } from '../../values/budget.ts';
import { flattened } from '../../values/flatten.ts';
import { interned, remembered } from '../../values/remembered.ts';
import { DEFAULT } from '../../values/rich.ts';
import { describeKind } from '../../values/text.ts';
import type { List, Value } from '../../values/value.ts';
import type { Attributes } from '../declarations.ts';
import { attempt } from '../errors.ts';
import type { Evaluate, Frame } from '../frame.ts';
import { compileAttributes } from './attributes.ts';
import type { Context } from './context.ts';

export function compileResource(context: Context, node: Resource): Evaluate {
  const typeOf = context.expression(node.type);
  const bodies = node.bodies.map((body) => ({
    titles: compileTitles(context, body.title),
    attributes: compileAttributes(context, body.attributes, node),
    place: context.place(body),
  }));
  const declare = (frame: Frame, type: string, title: string, attributes: Attributes, place: Place): Value => {
    frame.render.catalog.declare(type, title, attributes, node.form, { scope: frame.outer, place });
    return type === 'class' ? new ClassType(title) : new ResourceType(type, title);
  };
  const declareAll = (frame: Frame): Value => {
    const type = typeNamedBy(typeOf(frame));
    const { catalog } = frame.render;
    if (catalog.isLenient && type !== 'class' && !context.isLenient) context.code.type(type);
    const declarations = new Map<Value, { own: Attributes; place: Place }>();
    for (const { titles, attributes, place } of bodies) {
      const all = titles(frame);
      const own = attributes(frame, type);
      // Most declarations are of one resource.
      if (bodies.length === 1 && all.length === 1 && typeof all[0] === 'string') {
        return [declare(frame, type, all[0], own, place)];
      }
      for (const title of all) {
        if (declarations.has(title)) fail('duplicate-resource', `The title ${quoted(title)} is given twice here`);
        declarations.set(title, { own, place });
      }
    }
    const shared = declarations.get(DEFAULT)?.own;
    const references: Value[] = [];
    for (const [title, { own, place }] of declarations) {
      if (typeof title !== 'string') continue;
      references.push(declare(frame, type, title, shared ? new Map([...shared, ...own]) : own, place));
    }
    return references;
  };
  const place = context.place(node);
  return (frame) => attempt(place, declareAll, frame);
}

function quoted(title: Value): string {
  return typeof title === 'string' ? `'${title}'` : 'default';
}

const canonicalType = remembered((written) => interned(canonicalName(written)));

function typeNamedBy(value: Value): string {
  if (typeof value === 'string') return canonicalType(value);
  if (value instanceof ClassType && value.className === undefined) return 'class';
  if (value instanceof ResourceType && value.title === undefined && value.name !== 'Resource') {
    return value.name.toLowerCase();
  }
  return fail('not-a-type', `A resource's type is named by a String or a type, not ${describeKind(value)}`);
}

function compileTitles(context: Context, node: Node): (frame: Frame) => List {
  const evaluate = context.expression(node);
  const place = context.place(node);
  return (frame) => attempt(place, checkedTitles, evaluate(frame));
}

function checkedTitles(value: Value): List {
  const titles = flattened([value]);
  budget.step(titles.length);
  for (const title of titles) {
    if (title === '') fail('bad-title', "A resource's title can't be empty");
    if (typeof title !== 'string' && title !== DEFAULT) {
      fail('bad-title', `A resource's title must be a String, not ${describeKind(title)}`);
    }
  }
  return titles;
}

export function compileDefaults(context: Context, node: ResourceDefaults): Evaluate {
  const typeOf = context.expression(node.type);
  const attributes = compileAttributes(context, node.attributes);
  const place = context.place(node);
  const setDefaults = (frame: Frame): Value => {
    const type = typeOf(frame);
    if (!(type instanceof ResourceType)) fail('not-a-type', 'Only a resource type can have defaults');
    frame.render.catalog.setDefaults(typeNamedBy(type), attributes(frame), { scope: frame.outer, place });
    return type;
  };
  return (frame) => attempt(place, setDefaults, frame);
}

export function compileOverride(context: Context, node: ResourceOverride): Evaluate {
  const targetsOf = context.expression(node.target);
  const attributes = compileAttributes(context, node.attributes);
  const place = context.place(node);
  const override = (frame: Frame): Value => {
    const [targets, given] = [targetsOf(frame), attributes(frame)];
    for (const target of flattened([targets])) {
      if (!(target instanceof ResourceType) || target.title === undefined) {
        const hint = target instanceof ClassType ? "Give a class's parameters where it is declared." : undefined;
        fail('illegal-override', "Only a resource, named as in File['/etc/motd'], can be overridden", hint);
      }
      frame.render.catalog.override(target, given, { scope: frame.outer, place });
    }
    return targets;
  };
  return (frame) => attempt(place, override, frame);
}
