import type { FunctionDeclaration } from '../../../runtime/declaration.ts';
import { AFFIX_FUNCTIONS } from './affixes.ts';
import { ARRAY_FUNCTIONS } from './arrays.ts';
import { CHOOSING_FUNCTIONS } from './choosing.ts';
import { COMBINING_FUNCTIONS } from './combining.ts';
import { DELETING_FUNCTIONS } from './deleting.ts';
import { HASH_FUNCTIONS } from './hashes.ts';
import { POSITION_FUNCTIONS } from './positions.ts';
import { RANGE_FUNCTIONS } from './ranges.ts';

export const COLLECTION_FUNCTIONS: readonly FunctionDeclaration[] = [
  ...AFFIX_FUNCTIONS,
  ...ARRAY_FUNCTIONS,
  ...CHOOSING_FUNCTIONS,
  ...COMBINING_FUNCTIONS,
  ...DELETING_FUNCTIONS,
  ...HASH_FUNCTIONS,
  ...POSITION_FUNCTIONS,
  ...RANGE_FUNCTIONS,
];
