import type { FunctionDeclaration } from '../../../runtime/declaration.ts';
import { fail } from '../../../syntax/diagnostic.ts';
import type { PuppetType } from '../../../types/type.ts';
import type { List, Value } from '../../../values/value.ts';

function firstGiven(values: List): Value | undefined {
  return values.find((value) => value !== '');
}

export const CHOOSING_FUNCTIONS: readonly FunctionDeclaration[] = [
  {
    name: 'pick',
    summary: 'Gives the first argument that is neither undef nor an empty string, and fails if there is none.',
    example: ["pick(undef, '', 'web')", "'web'"],
    legacyArguments: true,
    overloads: [
      {
        parameters: ['Any ...values'],
        returns: 'NotUndef',
        body: (_call, ...values: Value[]) =>
          firstGiven(values) ??
          fail(
            'wrong-arguments',
            'pick() was given nothing but undef and empty strings',
            'End with a default, or use pick_default() if none is needed.',
          ),
      },
    ],
  },
  {
    name: 'pick_default',
    summary: 'Gives the first argument that is neither undef nor an empty string, or else an empty string.',
    example: ["pick_default(undef, '')", "''"],
    legacyArguments: true,
    overloads: [
      {
        parameters: ['Any first', 'Any ...others'],
        returns: 'NotUndef',
        body: (_call, ...values: Value[]) => firstGiven(values) ?? '',
      },
    ],
  },
  {
    name: 'is_a',
    summary: 'Tells whether a value is of a type, as `=~` does.',
    example: ['80.is_a(Integer)', 'true'],
    overloads: [
      {
        parameters: ['Any value', 'Type type'],
        returns: 'Boolean',
        body: (_call, value: Value, type: PuppetType) => type.isInstance(value),
      },
    ],
  },
];
