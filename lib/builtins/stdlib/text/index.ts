import type { FunctionDeclaration } from '../../../runtime/declaration.ts';
import { BOOLEAN_FUNCTIONS } from './booleans.ts';
import { CHECKSUM_FUNCTIONS } from './checksums.ts';
import { ENCODING_FUNCTIONS } from './encodings.ts';
import { NUMBER_FUNCTIONS } from './numbers.ts';
import { PATH_FUNCTIONS } from './paths.ts';
import { SHELL_FUNCTIONS } from './shells.ts';
import { SQUEEZE } from './squeeze.ts';
import { STRING_FUNCTIONS } from './strings.ts';

export const TEXT_FUNCTIONS: readonly FunctionDeclaration[] = [
  ...BOOLEAN_FUNCTIONS,
  ...CHECKSUM_FUNCTIONS,
  ...ENCODING_FUNCTIONS,
  ...NUMBER_FUNCTIONS,
  ...PATH_FUNCTIONS,
  ...SHELL_FUNCTIONS,
  SQUEEZE,
  ...STRING_FUNCTIONS,
];
