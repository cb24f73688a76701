import { readRubyFloat, truncate } from '../../../formats/printf/ruby-numbers.ts';
import type { FunctionDeclaration, Overload } from '../../../runtime/declaration.ts';
import { Float, integer, type Numeric, readBigInt, toNumber } from '../../../values/numbers.ts';
import { cannotConvert } from './arguments.ts';

export function absolute(number: Numeric): Numeric {
  if (number instanceof Float) return new Float(Math.abs(number.value));
  return number < 0 ? -number : number;
}

function absoluteOfText(text: string): Numeric {
  if (/^-?\d+$/.test(text)) return absolute(integer(readBigInt(text)));
  if (/^-?(?:\d+(?:\.\d+)?|\.\d+)$/.test(text)) return new Float(Math.abs(Number(text)));
  return cannotConvert(text, 'a number', "abs() reads only plain decimal numbers, like '-3' or '-1.5'");
}

/** Puppet adds a half in floating point, even to an Integer, so a large one loses its last digits. */
function nearest(number: Numeric): Numeric {
  const value = toNumber(number);
  return truncate(value < 0 ? value - 0.5 : value + 0.5);
}

function roundingNumbers(round: (value: number) => number): Overload {
  return {
    parameters: ['Numeric number'],
    returns: 'Integer',
    body: (_call, number: Numeric) => (number instanceof Float ? truncate(round(number.value)) : number),
  };
}

function roundingStrings(round: (value: number) => number): Overload {
  return {
    parameters: ['String number'],
    returns: 'Integer',
    body: (_call, text: string) => truncate(round(readRubyFloat(text) ?? cannotConvert(text, 'a number'))),
  };
}

export const NUMBER_FUNCTIONS: readonly FunctionDeclaration[] = [
  {
    name: 'abs',
    summary: 'Gives a number without its sign.',
    example: ['abs(-1.5)', '1.5'],
    overloads: [
      { parameters: ['Numeric number'], returns: 'Numeric', body: (_call, number: Numeric) => absolute(number) },
      { parameters: ['String number'], returns: 'Numeric', body: (_call, text: string) => absoluteOfText(text) },
    ],
  },
  {
    name: 'ceiling',
    summary: 'Rounds a number up to an Integer.',
    example: ['ceiling(1.2)', '2'],
    overloads: [roundingNumbers(Math.ceil), roundingStrings(Math.ceil)],
  },
  {
    name: 'floor',
    summary: 'Rounds a number down to an Integer.',
    example: ['floor(-1.2)', '-2'],
    overloads: [roundingNumbers(Math.floor), roundingStrings(Math.floor)],
  },
  {
    name: 'round',
    summary: 'Rounds a number to the nearest Integer. A half is rounded away from zero.',
    example: ['round(-2.5)', '-3'],
    overloads: [
      { parameters: ['Numeric number'], returns: 'Integer', body: (_call, number: Numeric) => nearest(number) },
    ],
  },
];
