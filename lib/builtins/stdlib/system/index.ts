import type { FunctionDeclaration } from '../../../runtime/declaration.ts';
import { ADDRESS_FUNCTIONS } from './addresses.ts';
import { ENSURE } from './ensure.ts';
import { FACT_FUNCTIONS } from './facts.ts';
import { HAS_FUNCTION } from './has-function.ts';
import { PASSWORD_FUNCTIONS } from './passwords.ts';
import { RANDOM_FUNCTIONS } from './random.ts';
import { REFUSED_FUNCTIONS } from './refused.ts';
import { TIME } from './time.ts';
import { VALIDATION_FUNCTIONS } from './validation.ts';

export const SYSTEM_FUNCTIONS: readonly FunctionDeclaration[] = [
  ...ADDRESS_FUNCTIONS,
  ENSURE,
  ...FACT_FUNCTIONS,
  HAS_FUNCTION,
  ...PASSWORD_FUNCTIONS,
  ...RANDOM_FUNCTIONS,
  ...REFUSED_FUNCTIONS,
  TIME,
  ...VALIDATION_FUNCTIONS,
];
