import type { Lambda } from '../../syntax/ast.ts';
import { budget } from '../../values/budget.ts';
import type { List, Value } from '../../values/value.ts';
import type { Block } from '../declaration.ts';
import type { Evaluate, Frame } from '../frame.ts';
import { Jump } from '../jumps.ts';
import { Accumulator } from './accumulator.ts';
import { type Context, LexicalScope } from './context.ts';
import { compileTypeCheck, ParameterList, type TypeCheck } from './parameters.ts';

export class CompiledLambda {
  readonly parameters: ParameterList;
  readonly body: Evaluate;
  readonly checkResult: TypeCheck | undefined;
  /** The slot of each parameter. In `|$_, $_|` two share one, and the later wins. */
  readonly slots: readonly number[];
  /** The other slots of its own scope. */
  readonly locals: readonly number[];
  /** What one turn costs: more for a long body. */
  readonly steps: number;
  readonly accumulator: Accumulator | undefined;

  constructor(context: Context, node: Lambda, reduces: boolean) {
    this.checkResult =
      node.returnType && compileTypeCheck(context, node.returnType, "The lambda's result", context.place(node));
    const { scope: outer, matchWriters } = context;
    context.scope = new LexicalScope(outer);
    const [memo, ...others] = node.parameters;
    if (reduces && memo?.capturesRest === false && others.every(({ name }) => name !== memo.name)) {
      this.accumulator = new Accumulator(node, context.slotCount);
      context.scope.accumulator = this.accumulator;
      context.slotCount += 2;
    }
    this.parameters = new ParameterList(context, node.parameters);
    this.body = context.body(node.body);
    this.slots = this.parameters.parameters.map(({ slot }) => slot);
    this.locals = [...context.scope.slots.values()].slice(new Set(this.slots).size);
    context.scope = outer;
    context.matchWriters = matchWriters;
    this.steps = 1 + ((node.end - node.start) >> 8);
  }

  accepts(count: number): boolean {
    return this.parameters.accepts(count);
  }
}

/** A lambda together with the frame that it runs in. */
export class Closure implements Block {
  readonly arity: number;
  readonly #lambda: CompiledLambda;
  readonly #frame: Frame;

  constructor(lambda: CompiledLambda, frame: Frame) {
    this.arity = lambda.parameters.parameters.length;
    this.#lambda = lambda;
    this.#frame = frame;
    // What an earlier call of this `reduce` made has been handed on.
    lambda.accumulator?.release(frame);
  }

  accepts(count: number): boolean {
    return this.#lambda.accepts(count);
  }

  call(args: List): Value {
    const frame = this.#frame;
    for (const slot of this.#lambda.slots) frame.slots[slot] = undefined;
    for (const slot of this.#lambda.locals) frame.slots[slot] = undefined;
    this.#lambda.parameters.bindPositional(frame, args);
    return this.#run();
  }

  call1(first: Value): Value {
    const lambda = this.#lambda;
    if (this.arity !== 1 || !lambda.parameters.plain) return this.call([first]);
    this.#frame.slots[lambda.slots[0]] = first;
    return this.#run();
  }

  call2(first: Value, second: Value): Value {
    const lambda = this.#lambda;
    if (this.arity !== 2 || !lambda.parameters.plain) return this.call([first, second]);
    this.#frame.slots[lambda.slots[0]] = first;
    this.#frame.slots[lambda.slots[1]] = second;
    return this.#run();
  }

  #run(): Value {
    const lambda = this.#lambda;
    const frame = this.#frame;
    budget.step(lambda.steps);
    frame.checkOutput();
    const { locals } = lambda;
    for (let index = 0; index < locals.length; index++) frame.slots[locals[index]] = undefined;
    const outerMatch = frame.match;
    let result: Value;
    try {
      result = lambda.body(frame);
    } catch (thrown) {
      frame.match = outerMatch;
      if (!(thrown instanceof Jump) || thrown.kind !== 'next') throw thrown;
      result = thrown.value;
    }
    frame.match = outerMatch;
    lambda.checkResult?.(frame, result);
    return result;
  }
}
