import type { FunctionDeclaration } from '../../../runtime/declaration.ts';
import { JOINING_FUNCTIONS } from './joining.ts';
import { LETTER_CASE_FUNCTIONS } from './letter-case.ts';
import { PATTERN_FUNCTIONS } from './patterns.ts';
import { SCANF } from './scanning.ts';
import { TRIMMING_FUNCTIONS } from './trimming.ts';
import { VERSIONCMP } from './versions.ts';

export const TEXT_FUNCTIONS: readonly FunctionDeclaration[] = [
  ...LETTER_CASE_FUNCTIONS,
  ...TRIMMING_FUNCTIONS,
  ...PATTERN_FUNCTIONS,
  ...JOINING_FUNCTIONS,
  SCANF,
  VERSIONCMP,
];
