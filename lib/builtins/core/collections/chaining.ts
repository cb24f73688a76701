import type { FunctionDeclaration } from '../../../runtime/declaration.ts';
import { fail } from '../../../syntax/diagnostic.ts';
import type { Value } from '../../../values/value.ts';
import { ANY_BLOCK } from './walking.ts';

export const CHAINING_FUNCTIONS: readonly FunctionDeclaration[] = [
  {
    name: 'with',
    summary: 'Calls a lambda with the arguments, which gives them a scope of their own.',
    example: ['with(2, 3) |$a, $b| { $a * $b }', '6'],
    overloads: [
      {
        parameters: ['Any ...arguments'],
        block: ANY_BLOCK,
        returns: 'Any',
        body: ({ block }, ...args: Value[]) => {
          if (args.length < block.arity && !block.accepts(args.length)) {
            fail('wrong-arguments', `The lambda of with() needs more arguments than the ${args.length} given`);
          }
          return block.call(block.accepts(args.length) ? args : args.slice(0, block.arity));
        },
      },
    ],
  },
  {
    name: 'then',
    summary: 'Calls a lambda with a value, unless the value is undef.',
    example: ['80.then |$port| { $port + 8000 }', '8080'],
    overloads: [
      {
        parameters: ['Any value'],
        block: { arity: [1] },
        returns: 'Any',
        body: ({ block }, value: Value) => (value === null ? null : block.call1(value)),
      },
    ],
  },
  {
    name: 'lest',
    summary: "Gives a value, or a lambda's result if the value is undef.",
    example: ['undef.lest || { 80 }', '80'],
    overloads: [
      {
        parameters: ['Any value'],
        block: { arity: [0] },
        returns: 'Any',
        body: ({ block }, value: Value) => value ?? block.call([]),
      },
    ],
  },
];
