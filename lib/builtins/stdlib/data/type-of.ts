import type { Call, FunctionDeclaration } from '../../../runtime/declaration.ts';
import { inferType } from '../../../types/index.ts';
import type { Value } from '../../../values/value.ts';

export const TYPE_OF: FunctionDeclaration = {
  name: 'stdlib::type_of',
  aliases: ['type_of'],
  summary: 'Gives the type of a value in full detail, as `type` does.',
  example: ['stdlib::type_of([80])', 'Tuple[Integer[80, 80]]'],
  overloads: [{ parameters: ['Any value'], returns: 'Type', body: (_call: Call, value: Value) => inferType(value) }],
};
