import type { FunctionDeclaration } from '../../../runtime/declaration.ts';
import { fail } from '../../../syntax/diagnostic.ts';

/** A flag as stdlib's functions take it: a Boolean, or a word for one. */
export function readBoolean(flag: boolean | string): boolean {
  if (typeof flag === 'boolean') return flag;
  if (/^(?:1|t|y|true|yes)$/i.test(flag)) return true;
  if (/^(?:|0|f|n|false|no|undef|undefined)$/i.test(flag)) return false;
  return fail('wrong-arguments', 'The string is no word for true or false', "Use true or false, or 'yes' or 'no'.");
}

export const BOOLEAN_FUNCTIONS: readonly FunctionDeclaration[] = [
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
