import type { Body, Node } from '../../syntax/ast.ts';
import type { Source } from '../../syntax/source.ts';
import type { Code } from '../code.ts';
import { Compiler } from '../compile/compiler.ts';
import { inSequence } from '../compile/statements.ts';
import type { Evaluate } from '../frame.ts';
import type { ClassScope } from './class-scope.ts';
import { effectsOf } from './effects.ts';
import { tolerated } from './uncomputable.ts';

/** Compiles a class so that a statement which can't be run here costs only what it would have set. */
export class ClassCompiler extends Compiler {
  override readonly skipsAttributes = true;
  /** Bodies whose value nothing uses. Only their statements can be passed over one by one. */
  readonly #statementBodies = new Set<Body | undefined>();

  constructor(source: Source, code: Code, body: Body) {
    super(source, code);
    this.#collect(body);
  }

  classBody(statements: Body): Evaluate {
    return passable(statements, this.body(statements), true);
  }

  override body(statements: Body): Evaluate {
    if (!this.#statementBodies.has(statements)) return super.body(statements);
    return inSequence(statements.map((statement) => passable([statement], this.expression(statement), false)));
  }

  #collect(body: Body | undefined): void {
    this.#statementBodies.add(body);
    for (const branch of body?.flatMap(branchesOf) ?? []) this.#collect(branch);
  }
}

function branchesOf(node: Node): (Body | undefined)[] {
  if (node.kind === 'if' || node.kind === 'unless') return [node.body, node.otherwise];
  return node.kind === 'case' ? node.options.map(({ body }) => body) : [];
}

function passable(statements: Body, evaluate: Evaluate, isWholeClass: boolean): Evaluate {
  let effects: ReturnType<typeof effectsOf> | undefined;
  return (frame) => {
    const { match } = frame;
    try {
      return evaluate(frame);
    } catch (thrown) {
      const reason = tolerated(thrown);
      effects ??= effectsOf(statements);
      // If it might have returned, all that follows is in doubt too.
      if (effects.returns && !isWholeClass) throw thrown;
      frame.match = match;
      for (const name of effects.variables) (frame.outer as ClassScope).giveUpOn(name, reason);
      frame.render.catalog.doubt(effects, reason);
      return null;
    }
  };
}
