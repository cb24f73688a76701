import type { FunctionDeclaration } from '../../../runtime/declaration.ts';
import { ARRAY_FUNCTIONS } from './arrays.ts';
import { CHOOSING_FUNCTIONS } from './choosing.ts';
import { RANGE_FUNCTIONS } from './ranges.ts';

export const COLLECTION_FUNCTIONS: readonly FunctionDeclaration[] = [
  ...ARRAY_FUNCTIONS,
  ...CHOOSING_FUNCTIONS,
  ...RANGE_FUNCTIONS,
];
