import type { Call, FunctionDeclaration } from '../../../runtime/declaration.ts';
import { fail } from '../../../syntax/diagnostic.ts';
import { describeMismatch, type Fidelity, inferType } from '../../../types/index.ts';
import type { PuppetType } from '../../../types/type.ts';
import { Sensitive } from '../../../values/sensitive.ts';
import type { Value } from '../../../values/value.ts';

function assertType(call: Call, wanted: PuppetType | string, value: Value): Value {
  const type = typeof wanted === 'string' ? call.parseType(wanted) : wanted;
  if (type.isInstance(value)) return value;
  if (call.hasBlock) return call.block.call2(type, inferType(value, 'detailed'));
  return fail('type-mismatch', `The value given to assert_type() ${describeMismatch(type, value)}`);
}

export const INSPECTION_FUNCTIONS: readonly FunctionDeclaration[] = [
  {
    name: 'type',
    summary: 'Gives the type of a value, in more or less detail.',
    example: ["type([1, 2], 'generalized')", 'Array[Integer]'],
    overloads: [
      {
        parameters: ['Any value', 'Enum[detailed, reduced, generalized] detail?'],
        returns: 'Type',
        body: (_call, value: Value, detail?: Fidelity) => inferType(value, detail),
      },
    ],
  },
  {
    name: 'assert_type',
    summary:
      "Gives the value if it has the type. Otherwise it fails, or gives the lambda's result if there is a lambda.",
    example: ["assert_type(Integer, 'x') |$wanted, $found| { 0 }", '0'],
    overloads: [
      {
        parameters: ['Variant[Type, String] type', 'Any value'],
        block: { arity: [2], optional: true },
        returns: 'Any',
        body: assertType,
      },
    ],
  },
  {
    name: 'unwrap',
    summary: 'Gives what a Sensitive value holds (any other value as it is), or passes that to the lambda.',
    example: ["Sensitive('hunter2').unwrap", "'hunter2'"],
    overloads: [
      {
        parameters: ['Any value'],
        block: { arity: [1], optional: true },
        returns: 'Any',
        body: (call, value: Value) => {
          const plain = value instanceof Sensitive ? value.unwrap() : value;
          return call.hasBlock ? call.block.call1(plain) : plain;
        },
      },
    ],
  },
];
