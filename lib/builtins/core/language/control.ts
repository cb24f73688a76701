import type { Call, FunctionDeclaration } from '../../../runtime/declaration.ts';
import { Jump } from '../../../runtime/jumps.ts';
import { fail } from '../../../syntax/diagnostic.ts';
import { budget } from '../../../values/budget.ts';
import { Deferred } from '../../../values/deferred.ts';
import { Hash } from '../../../values/hash.ts';
import { rubyToS } from '../../../values/ruby-text.ts';
import { Sensitive } from '../../../values/sensitive.ts';
import { joinTexts } from '../../../values/text.ts';
import { isList, type Value } from '../../../values/value.ts';

function jumpWithValue(kind: 'next' | 'return'): FunctionDeclaration['overloads'] {
  const body = (call: Call, value: Value = null): never => {
    throw new Jump(kind, value, call.place);
  };
  return [{ parameters: ['Any value?'], returns: 'Any', body }];
}

/** Makes every Deferred call inside a value, innermost first. */
function resolved(call: Call, value: Value): Value {
  budget.step();
  if (isList(value)) return value.map((item) => resolved(call, item));
  if (value instanceof Hash) return Hash.from(value.entries().map(([k, v]) => [resolved(call, k), resolved(call, v)]));
  if (value instanceof Sensitive) return new Sensitive(resolved(call, value.unwrap()));
  if (!(value instanceof Deferred)) return value;
  const args = value.arguments.map((arg) => resolved(call, arg));
  if (!value.name.startsWith('$')) return call.callFunction(value.name, args);
  const variable = call.variable(value.name.slice(1));
  if (variable === undefined) fail('unknown-variable', `There is no variable ${value.name}`);
  return call.callFunction('dig', [variable, ...args]);
}

export const CONTROL_FUNCTIONS: readonly FunctionDeclaration[] = [
  {
    name: 'next',
    firstArgument: 'yielded',
    summary: 'Ends the current call of a lambda early, with the given value as its result.',
    example: ['[1, 2].map |$n| { if $n == 1 { next(0) } $n }', '[0, 2]'],
    overloads: jumpWithValue('next'),
  },
  {
    name: 'return',
    summary: 'Ends the enclosing function or class early, with the given value as its result.',
    example: ['if false { return(1) }', 'undef'],
    overloads: jumpWithValue('return'),
  },
  {
    name: 'break',
    summary: 'Ends an iteration as if there were no more elements.',
    example: ['[1, 2, 3].map |$n| { if $n == 3 { break() } $n }', '[1, 2]'],
    overloads: [
      {
        parameters: [],
        returns: 'Any',
        body: (call) => {
          throw new Jump('break', null, call.place);
        },
      },
    ],
  },
  {
    name: 'fail',
    summary: 'Fails the render with a message.',
    example: ["if 1 > 2 { fail('the numbers are wrong') }", 'undef'],
    legacyArguments: true,
    overloads: [
      {
        parameters: ['Any ...message'],
        returns: 'Any',
        body: (_call, ...parts: Value[]) => fail('fail', joinTexts(parts, rubyToS, ' ') || 'fail() was called'),
      },
    ],
  },
  {
    name: 'call',
    summary: 'Calls a function by its name, or makes a Deferred call now.',
    example: ["call('upcase', 'web')", "'WEB'"],
    overloads: [
      {
        parameters: ['String name', 'Any ...arguments'],
        block: { arity: [0, 1, 2, 3], optional: true },
        returns: 'Any',
        body: (call, name: string, ...args: Value[]) =>
          call.callFunction(name, args, call.hasBlock ? call.block : undefined),
      },
      { parameters: ['Deferred deferred'], returns: 'Any', body: resolved },
    ],
  },
];
