import { sprintf } from '../../../formats/printf/sprintf.ts';
import type { FunctionDeclaration } from '../../../runtime/declaration.ts';
import type { Value } from '../../../values/value.ts';

export const SPRINTF: FunctionDeclaration = {
  name: 'sprintf',
  summary: "Fills in a format's `%` directives with values, as Ruby's `sprintf` does.",
  example: ["sprintf('%-4s%05.1f', 'a', 2.25)", "'a   002.2'"],
  legacyArguments: true,
  overloads: [
    {
      parameters: ['String format', 'Any ...values'],
      returns: 'String',
      body: (_call, format: string, ...values: Value[]) => sprintf(format, values),
    },
  ],
};
