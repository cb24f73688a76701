import type { FunctionDeclaration } from '../../../runtime/declaration.ts';
import { LITERAL_FUNCTIONS } from './literals.ts';
import { LOADING_FUNCTIONS } from './loading.ts';
import { PARSING_FUNCTIONS } from './parsing.ts';
import { REWRAP_SENSITIVE_DATA } from './sensitive.ts';
import { SERIALIZATION_FUNCTIONS } from './serialization.ts';
import { TYPE_OF } from './type-of.ts';

export const DATA_FUNCTIONS: readonly FunctionDeclaration[] = [
  ...SERIALIZATION_FUNCTIONS,
  ...LITERAL_FUNCTIONS,
  ...PARSING_FUNCTIONS,
  ...LOADING_FUNCTIONS,
  REWRAP_SENSITIVE_DATA,
  TYPE_OF,
];
