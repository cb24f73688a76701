import type { FunctionDefinition } from '../syntax/ast.ts';
import { fail } from '../syntax/diagnostic.ts';
import type { Source } from '../syntax/source.ts';
import { budget } from '../values/budget.ts';
import type { List, Value } from '../values/value.ts';
import { wrongCount } from './builtin-function.ts';
import type { Callable, Code } from './code.ts';
import { Compiler } from './compile/compiler.ts';
import { compileTypeCheck, ParameterList, type TypeCheck } from './compile/parameters.ts';
import type { Call } from './declaration.ts';
import { traced } from './errors.ts';
import { type Evaluate, Frame } from './frame.ts';
import { Jump } from './jumps.ts';
import type { Render } from './render.ts';

/** A function written in the Puppet language. */
export class DefinedFunction implements Callable {
  readonly parameters: ParameterList;
  readonly #name: string;
  readonly #body: Evaluate;
  readonly #checkResult: TypeCheck | undefined;
  readonly #slotCount: number;
  /** What one call costs: more for a long body. */
  readonly #steps: number;

  constructor(node: FunctionDefinition, source: Source, code: Code) {
    const compiler = new Compiler(source, code);
    this.#name = `${node.name}()`;
    this.#checkResult =
      node.returnType &&
      compileTypeCheck(compiler, node.returnType, `The result of ${this.#name}`, compiler.place(node.returnType));
    this.parameters = new ParameterList(compiler, node.parameters);
    this.#body = compiler.body(node.body);
    this.#slotCount = compiler.slotCount;
    this.#steps = 1 + ((node.end - node.start) >> 8);
  }

  apply(call: Call, args: List, render: Render): Value {
    const { parameters } = this;
    if (call.hasBlock) fail('wrong-arguments', `${this.#name} takes no lambda`);
    if (!parameters.accepts(args.length)) {
      fail('wrong-arguments', wrongCount(this.#name, parameters.minimum, parameters.maximum, args.length));
    }
    const frame = new Frame(render, render.top, this.#slotCount);
    budget.step(this.#steps);
    budget.enter();
    try {
      parameters.bindPositional(frame, args);
      const result = this.#run(frame);
      this.#checkResult?.(frame, result);
      return result;
    } catch (error) {
      throw traced(error, call.place);
    } finally {
      budget.leave();
    }
  }

  #run(frame: Frame): Value {
    try {
      return this.#body(frame);
    } catch (thrown) {
      if (thrown instanceof Jump && thrown.kind !== 'break') return thrown.value;
      throw thrown;
    }
  }
}
