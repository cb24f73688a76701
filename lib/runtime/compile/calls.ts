import type { Call as CallNode, MethodCall, Node } from '../../syntax/ast.ts';
import { EppError } from '../../syntax/diagnostic.ts';
import { RichValue } from '../../values/rich.ts';
import type { Value } from '../../values/value.ts';
import type { Callable, Candidate } from '../code.ts';
import { placed } from '../errors.ts';
import type { Evaluate, Frame } from '../frame.ts';
import { type CallSite, charged, findFunction, Invocation } from '../invocation.ts';
import type { Context } from './context.ts';
import { Closure, CompiledLambda } from './lambda.ts';
import { compileArray, isSplat } from './literals.ts';

/** Functions that can reach their caller's `$0`, `$1`…. */
const SEE_MATCHES = ['inline_epp', 'defined', 'call'];

export function compileCall(context: Context, node: CallNode | MethodCall): Evaluate {
  const { name, args } = calleeAndArguments(context, node);
  if (SEE_MATCHES.includes(name)) context.readsMatches = true;
  const site: CallSite = { name, place: context.place(node), scope: context.scope };
  const fixed = args.length >= 1 && args.length <= 2 && !args.some(isSplat);
  const [first, second] = fixed ? args.map((arg) => context.expression(arg)) : [];
  const all = fixed ? undefined : compileArray(context, args);
  const lambda = node.lambda && new CompiledLambda(context, node.lambda);

  let callable: Callable | undefined;
  let candidates: readonly Candidate[] = [];
  const begin = (frame: Frame): Invocation => {
    if (!callable) {
      const found = findFunction(context.code, name);
      candidates = found.candidates?.(args.length, lambda) ?? [];
      callable = found;
    }
    return new Invocation(frame, site, lambda && new Closure(lambda, frame));
  };
  const dispatch = (call: Invocation, values: readonly Value[], frame: Frame): Value =>
    charged((callable as Callable).apply(call, values, frame.render));

  // Nearly every call has one or two arguments, and those need no array.
  if (all) {
    return (frame) => {
      const values = all(frame);
      try {
        return dispatch(begin(frame), values, frame);
      } catch (error) {
        throw placed(error, site.place);
      }
    };
  }
  if (!second) {
    const isMethod = node.kind === 'method-call';
    return (frame) => {
      const a = first(frame);
      if (isMethod && a instanceof RichValue) {
        const attribute = a.attribute?.(name);
        if (attribute !== undefined) return attribute;
      }
      try {
        const call = begin(frame);
        for (const { types, body } of candidates) if (types[0].isInstance(a)) return charged(body(call, a));
        return dispatch(call, [a], frame);
      } catch (error) {
        throw placed(error, site.place);
      }
    };
  }
  return (frame) => {
    const a = first(frame);
    const b = second(frame);
    try {
      const call = begin(frame);
      for (const { types, body } of candidates) {
        if (types[0].isInstance(a) && types[1].isInstance(b)) return charged(body(call, a, b));
      }
      return dispatch(call, [a, b], frame);
    } catch (error) {
      throw placed(error, site.place);
    }
  };
}

/** `x.f(y)` is `f(x, y)`, and `Integer(x)` is `new(Integer, x)`. */
function calleeAndArguments(context: Context, node: CallNode | MethodCall): { name: string; args: readonly Node[] } {
  const { callee } = node;
  const args = node.kind === 'call' ? node.arguments : [asOneArgument(node.receiver), ...node.arguments];
  if (callee.kind === 'name') return { name: callee.name, args };
  if (node.kind === 'call') return { name: 'new', args: [callee, ...args] };
  throw new EppError('syntax', "Expected a function's name after the dot", { place: context.place(callee) });
}

/** A splat before the dot is one array, not several arguments. */
function asOneArgument(receiver: Node): Node {
  return isSplat(receiver) ? { ...receiver, kind: 'sequence', body: [receiver] } : receiver;
}
