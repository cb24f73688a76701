import { sprintf } from '../../../formats/printf/sprintf.ts';
import type { FunctionDeclaration } from '../../../runtime/declaration.ts';
import { budget } from '../../../values/budget.ts';
import { Hash } from '../../../values/hash.ts';
import { Regexp } from '../../../values/regexp/regexp.ts';
import { isList, type Value } from '../../../values/value.ts';

/** Puppet's older function API hands over a Regexp as its text, at any depth. */
function simplified(value: Value): Value {
  if (typeof value !== 'object') return value;
  budget.step();
  if (isList(value)) return value.map(simplified);
  if (value instanceof Hash)
    return Hash.from(value.entries().map(([key, item]) => [simplified(key), simplified(item)]));
  return value instanceof Regexp ? value.toText() : value;
}

export const SPRINTF: FunctionDeclaration = {
  name: 'sprintf',
  summary: "Fills in a format's `%` directives with values, as Ruby's `sprintf` does.",
  example: ["sprintf('%-4s%05.1f', 'a', 2.25)", "'a   002.2'"],
  legacyArguments: true,
  overloads: [
    {
      parameters: ['String format', 'Any ...values'],
      returns: 'String',
      body: (_call, format: string, ...values: Value[]) => sprintf(format, values.map(simplified)),
    },
  ],
};
