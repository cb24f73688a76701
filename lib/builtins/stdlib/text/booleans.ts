import { readRubyFloat, truncate } from '../../../formats/printf/ruby-numbers.ts';
import type { FunctionDeclaration } from '../../../runtime/declaration.ts';
import { fail } from '../../../syntax/diagnostic.ts';
import { budget } from '../../../values/budget.ts';
import { isNumeric, toNumber } from '../../../values/numbers.ts';
import type { Value } from '../../../values/value.ts';

// One line that is such a word is enough, and a final line feed starts no line.
const TRUE_LINE = /(?:^|\n)(?:1|t|y|true|yes)(?:\n|$)/iu;
const FALSE_LINE = /^$|(?:^|\n)(?:\n|(?:0|f|n|false|no|undef|undefined)(?:\n|$))/iu;

/** A flag as stdlib's functions take it: a Boolean, or a word for one. */
export function readBoolean(flag: boolean | string): boolean {
  if (typeof flag === 'boolean') return flag;
  budget.step(flag.length >> 4);
  if (TRUE_LINE.test(flag)) return true;
  if (FALSE_LINE.test(flag)) return false;
  return fail('wrong-arguments', 'The string is no word for true or false', "Use true or false, or 'yes' or 'no'.");
}

/** Only the whole part counts, so 0.5 is false. */
function isPositive(number: number): boolean {
  return truncate(number) > 0;
}

function anyToBoolean(value: Value): boolean {
  if (isNumeric(value)) return toNumber(value) >= 1;
  if (typeof value !== 'string') return value !== false;
  const number = readRubyFloat(value);
  return number === undefined ? readBoolean(value) : isPositive(number);
}

function numberToBoolean(value: Value): boolean {
  if (typeof value !== 'string') return isNumeric(value) && toNumber(value) >= 1;
  return isPositive(readRubyFloat(value) ?? fail('wrong-arguments', 'num2bool() got a string that is not a number'));
}

export const BOOLEAN_FUNCTIONS: readonly FunctionDeclaration[] = [
  {
    name: 'any2bool',
    summary:
      'Reads a number as num2bool does and a word as str2bool does; any other value but undef and false is true.',
    example: ["['yes', '0', []].map |$value| { any2bool($value) }", '[true, false, true]'],
    legacyArguments: true,
    overloads: [
      {
        parameters: ['Any value', 'Any ...ignored'],
        returns: 'Boolean',
        body: (_call, value: Value) => anyToBoolean(value),
      },
    ],
  },
  {
    name: 'str2bool',
    summary: "Gives the Boolean for a word such as 'yes', 'n', '1' or 'false'.",
    example: ["str2bool('Yes')", 'true'],
    legacyArguments: true,
    overloads: [
      {
        parameters: ['Variant[Boolean, String] word', 'Any ...ignored'],
        returns: 'Boolean',
        body: (_call, word: boolean | string) => readBoolean(word),
      },
    ],
  },
  {
    name: 'num2bool',
    summary: 'Tells whether a number, or a string that spells one, is 1 or more.',
    example: ["num2bool('2')", 'true'],
    legacyArguments: true,
    overloads: [
      { parameters: ['Any number'], returns: 'Boolean', body: (_call, value: Value) => numberToBoolean(value) },
    ],
  },
  {
    name: 'bool2num',
    summary: 'Gives 1 or 0 for a Boolean, or for a word that str2bool reads.',
    example: ['bool2num(true)', '1'],
    legacyArguments: true,
    overloads: [
      {
        parameters: ['Variant[Boolean, String] flag', 'Any ...ignored'],
        returns: 'Integer[0, 1]',
        body: (_call, flag: boolean | string) => Number(readBoolean(flag)),
      },
    ],
  },
  {
    name: 'bool2str',
    summary: "Gives 'true' or 'false' for a Boolean, or one of two strings of your choice.",
    example: ["bool2str(true, 'on', 'off')", "'on'"],
    legacyArguments: true,
    overloads: [
      { parameters: ['Boolean flag'], returns: "Enum['true', 'false']", body: (_call, flag: boolean) => `${flag}` },
      {
        parameters: ['Boolean flag', 'String if_true', 'String if_false'],
        returns: 'String',
        body: (_call, flag: boolean, ifTrue: string, ifFalse: string) => (flag ? ifTrue : ifFalse),
      },
    ],
  },
];
