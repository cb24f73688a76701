import { budget } from '../../values/budget.ts';
import { Hash } from '../../values/hash.ts';
import type { List, Value } from '../../values/value.ts';
import { decline } from './decline.ts';
import { blockMethodFor, CLASSES, functionFor, methodFor } from './methods/dispatch.ts';
import type { Block } from './methods/table.ts';
import { asKey, asList, classOf, isTrue, joined, OUTPUT, toS } from './objects.ts';
import type { Run } from './run.ts';
import type { BlockNode, CallNode, Node, Target } from './tree.ts';

export type Code = (run: Run) => Value;

export function compile(node: Node): Code {
  switch (node.kind) {
    case 'literal':
      return () => node.value;
    case 'text':
      return (run) => written(run, node.text);
    case 'insert': {
      const value = compile(node.value);
      return (run) => written(run, toS(value(run)));
    }
    case 'sequence':
      return sequence(node.items.map(compile));
    case 'string': {
      const parts = node.items.map(compile);
      return (run) => joined(parts, (part) => toS(part(run)), '');
    }
    case 'array': {
      const items = node.items.map(compile);
      return (run) => run.made(evaluate(items, run));
    }
    case 'hash': {
      const items = node.items.map(compile);
      return (run) => run.made(hashOf(evaluate(items, run)));
    }
    case 'local':
      return (run) => run.slots[node.slot];
    case 'variable':
      return (run) => run.variable(node.name);
    case 'defined':
      return (run) => (run.isDefined(node.name) ? 'instance-variable' : null);
    case 'constant':
      return () => CLASSES.get(node.name) ?? decline(node.name);
    case 'setLocal': {
      const value = compile(node.value);
      return (run) => assign(run, node.target, value(run));
    }
    case 'setVariable': {
      const value = compile(node.value);
      return (run) => run.setVariable(node.name, value(run));
    }
    case 'and':
    case 'or': {
      const [left, right, goesOnIf] = [compile(node.left), compile(node.right), node.kind === 'and'];
      return (run) => {
        const value = left(run);
        return isTrue(value) === goesOnIf ? right(run) : value;
      };
    }
    case 'if': {
      const [test, yes, no] = [compile(node.test), lazily(node.yes), lazily(node.no)];
      return (run) => (isTrue(test(run)) ? yes(run) : no(run));
    }
    case 'next':
      return (run) => {
        run.isSkipping = true;
        return null;
      };
    case 'call':
      return call(node);
  }
}

/** Most branches of a long template never run. */
function lazily(node: Node): Code {
  let code: Code | undefined;
  return (run) => {
    code ??= compile(node);
    return code(run);
  };
}

function written(run: Run, text: string): Value {
  run.write(text);
  return OUTPUT;
}

function evaluate(items: readonly Code[], run: Run): List {
  budget.step(1 + (items.length >> 2));
  return items.map((item) => item(run));
}

function sequence(statements: readonly Code[]): Code {
  return (run) => {
    let value: Value = null;
    budget.step(statements.length);
    for (let at = 0; at < statements.length && !run.isSkipping; at++) value = statements[at](run);
    return value;
  };
}

function hashOf(items: List): Hash {
  const hash = new Hash();
  for (let at = 0; at < items.length; at += 2) hash.set(asKey(items[at]), items[at + 1]);
  // Where a repeated key ends up depends on how Ruby compiles the literal.
  return 2 * hash.size === items.length ? hash : decline('a repeated key');
}

function assign(run: Run, target: Target, value: Value): Value {
  if (typeof target === 'number') run.slots[target] = value;
  else {
    const items = classOf(value) === 'Array' ? asList(value) : [value];
    for (let at = 0; at < target.length; at++) assign(run, target[at], items[at] ?? null);
  }
  return value;
}

function call({ receiver, name, args, block, skipsNil }: CallNode): Code {
  const values = args.map(compile);
  if (!receiver) {
    const own = functionFor(name, args.length);
    return (run) => (block ? decline(`${name} with a block`) : own(run, evaluate(values, run)));
  }
  const self = compile(receiver);
  if (block === undefined) {
    const method = methodFor(name, args.length);
    return (run) => {
      const value = self(run);
      return skipsNil && value === null ? null : method(run, value, evaluate(values, run));
    };
  }
  const method = blockMethodFor(name, args.length);
  const blockIn = typeof block === 'string' ? symbolBlock(block) : writtenBlock(block);
  return (run) => {
    const value = self(run);
    return skipsNil && value === null ? null : method(run, value, blockIn(run));
  };
}

function symbolBlock(name: string): (run: Run) => Block {
  const method = methodFor(name, 0);
  return (run) => (first, second) => {
    budget.step();
    return second === undefined ? method(run, first, []) : decline(`&:${name} with two values`);
  };
}

function writtenBlock({ parameters, slots, body }: BlockNode): (run: Run) => Block {
  const code = compile(body);
  return (run) => (first, second) => {
    budget.step();
    for (const slot of slots) run.slots[slot] = null;
    if (parameters.length === 1) assign(run, parameters[0], first);
    else if (parameters.length > 1) assign(run, parameters, second === undefined ? first : [first, second]);
    const value = code(run);
    run.isSkipping = false;
    return value;
  };
}
