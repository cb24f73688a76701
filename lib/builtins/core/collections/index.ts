import type { FunctionDeclaration } from '../../../runtime/declaration.ts';
import { CHAINING_FUNCTIONS } from './chaining.ts';
import { CONTENT_FUNCTIONS } from './contents.ts';
import { GROUPING_FUNCTIONS } from './grouping.ts';
import { ITERATION_FUNCTIONS } from './iteration.ts';
import { NAVIGATION_FUNCTIONS } from './navigation.ts';
import { ORDERING_FUNCTIONS } from './ordering.ts';
import { SEARCHING_FUNCTIONS } from './searching.ts';
import { STEPPING_FUNCTIONS } from './stepping.ts';
import { TREE_FUNCTIONS } from './trees.ts';

export const COLLECTION_FUNCTIONS: readonly FunctionDeclaration[] = [
  ...CHAINING_FUNCTIONS,
  ...CONTENT_FUNCTIONS,
  ...GROUPING_FUNCTIONS,
  ...ITERATION_FUNCTIONS,
  ...NAVIGATION_FUNCTIONS,
  ...ORDERING_FUNCTIONS,
  ...SEARCHING_FUNCTIONS,
  ...STEPPING_FUNCTIONS,
  ...TREE_FUNCTIONS,
];
