import type { Node, Parameter } from '../../syntax/ast.ts';
import { EppError, fail } from '../../syntax/diagnostic.ts';
import type { Place } from '../../syntax/source.ts';
import { didYouMean } from '../../syntax/suggest.ts';
import { builtinType, describeMismatch, fitsTemplateParameter, parameterize } from '../../types/index.ts';
import { PuppetType } from '../../types/type.ts';
import type { Hash } from '../../values/hash.ts';
import { interned } from '../../values/remembered.ts';
import { describeKind, toText } from '../../values/text.ts';
import { isList, type List, type Value } from '../../values/value.ts';
import { attempt, placed } from '../errors.ts';
import type { Evaluate, Frame } from '../frame.ts';
import { isReservedVariable, refuseReserved } from '../top-scope.ts';
import type { Context } from './context.ts';

/** Fails unless a value has the declared type. */
export type TypeCheck = (frame: Frame, value: Value) => void;

export function compileTypeCheck(
  context: Context,
  node: Node,
  subject: string,
  place: Place,
  role?: 'named' | 'rest',
): TypeCheck {
  const expression = context.expression(node);
  return (frame, value) => {
    try {
      const declared = expression(frame);
      if (!(declared instanceof PuppetType)) fail('not-a-type', `Expected a type, not ${describeKind(declared)}`);
      const type = role === 'rest' ? typeOfRest(declared) : declared;
      if (type.isInstance(value) || (role === 'named' && fitsTemplateParameter(type, value))) return;
      fail('type-mismatch', `${subject} ${describeMismatch(type, value)}`);
    } catch (error) {
      throw placed(error, place);
    }
  };
}

/** `Integer *$rest` and `Array[Integer] *$rest` mean the same. An alias is always the type of each argument. */
function typeOfRest(declared: PuppetType): PuppetType {
  if (declared.name === 'Array') return declared;
  return parameterize(builtinType('Array') as PuppetType, [declared]) as PuppetType;
}

interface CompiledParameter {
  readonly name: string;
  readonly slot: number;
  readonly place: Place;
  readonly capturesRest: boolean;
  readonly check: TypeCheck | undefined;
  readonly fallback: Evaluate | undefined;
}

/** The parameters of a template, function or lambda, declared in the context's current scope. */
export class ParameterList {
  readonly parameters: readonly CompiledParameter[];
  readonly minimum: number;
  readonly maximum: number;
  /** None has a type or a default or captures the rest, so arguments can go straight into their slots. */
  readonly plain: boolean;

  constructor(context: Context, nodes: readonly Parameter[], passing?: 'named') {
    // Types are compiled first: they can't see the parameters.
    const checks = nodes.map(
      (node) =>
        node.type &&
        compileTypeCheck(
          context,
          node.type,
          `Parameter $${node.name}`,
          context.place(node),
          node.capturesRest ? 'rest' : passing,
        ),
    );
    const slots = nodes.map((node) => context.declare(node.name));
    const outerSiblings = context.siblingParameters;
    context.siblingParameters = context.scope;
    this.parameters = nodes.map((node, index) => ({
      name: interned(node.name),
      slot: slots[index],
      place: context.place(node),
      capturesRest: node.capturesRest,
      check: isReservedVariable(node.name)
        ? () => attempt(context.place(node), refuseReserved, node.name)
        : checks[index],
      fallback: node.default && isolatingMatches(context.expression(node.default)),
    }));
    context.siblingParameters = outerSiblings;
    this.minimum = nodes.filter((node) => !node.default && !node.capturesRest).length;
    this.maximum = nodes.at(-1)?.capturesRest ? Number.POSITIVE_INFINITY : nodes.length;
    this.plain = this.parameters.every(({ check, fallback, capturesRest }) => !check && !fallback && !capturesRest);
  }

  accepts(count: number): boolean {
    return count >= this.minimum && count <= this.maximum;
  }

  /** Arguments beyond the last parameter are dropped, as a lambda drops them. */
  bindPositional(frame: Frame, args: List): void {
    this.parameters.forEach((parameter, index) => {
      let value: Value;
      if (index < args.length) value = parameter.capturesRest ? args.slice(index) : args[index];
      else if (parameter.fallback) value = parameter.fallback(frame);
      else value = parameter.capturesRest ? [] : missing(parameter);
      if (parameter.capturesRest && !isList(value)) value = [value];
      frame.slots[parameter.slot] = value;
      parameter.check?.(frame, value);
    });
  }

  /** An undef counts as not given, even under an unknown name, except to a parameter that has no default. */
  bindNamed(frame: Frame, values: Hash): void {
    const { parameters } = this;
    let used = 0;
    for (const parameter of parameters) {
      const value = values.get(parameter.name);
      if (value === undefined) continue;
      used++;
      if (value !== null) frame.slots[parameter.slot] = value;
    }
    if (used < values.size) this.#refuseUnknown(values);
    for (const parameter of parameters) {
      if (frame.slots[parameter.slot] !== undefined) continue;
      if (parameter.fallback) frame.slots[parameter.slot] = parameter.fallback(frame);
      else frame.slots[parameter.slot] = values.has(parameter.name) ? null : missing(parameter);
    }
    for (const { check, slot } of parameters) check?.(frame, frame.slots[slot] as Value);
  }

  #refuseUnknown(values: Hash): void {
    const names = this.parameters.map(({ name }) => name);
    const stray = values
      .keys()
      .find((key) => typeof key !== 'string' || (!names.includes(key) && values.get(key) !== null));
    if (stray === undefined) return;
    const unknown = toText(stray);
    const known = names.length === 0 ? 'Its parameter list is empty.' : `The parameters are: ${names.join(', ')}.`;
    fail('unknown-parameter', `There is no parameter $${unknown}`, didYouMean(unknown, names, '$') ?? known);
  }
}

function missing({ name, place }: CompiledParameter): never {
  throw new EppError('missing-parameter', `Parameter $${name} has no default, and was given no value`, { place });
}

/** A default leaves no match behind. */
function isolatingMatches(evaluate: Evaluate): Evaluate {
  return (frame) => {
    const outer = frame.match;
    const value = evaluate(frame);
    frame.match = outer;
    return value;
  };
}
