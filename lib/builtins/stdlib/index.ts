import type { FunctionDeclaration } from '../../runtime/declaration.ts';
import { ARRAY_FUNCTIONS } from './arrays.ts';
import { BOOLEAN_FUNCTIONS } from './booleans.ts';
import { CHOOSING_FUNCTIONS } from './choosing.ts';
import { RANGE_FUNCTIONS } from './ranges.ts';
import { SERIALIZATION_FUNCTIONS } from './serialization.ts';

export const STDLIB_FUNCTIONS: readonly FunctionDeclaration[] = [
  ...ARRAY_FUNCTIONS,
  ...BOOLEAN_FUNCTIONS,
  ...CHOOSING_FUNCTIONS,
  ...RANGE_FUNCTIONS,
  ...SERIALIZATION_FUNCTIONS,
];
