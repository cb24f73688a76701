import type { FunctionDeclaration } from '../../../runtime/declaration.ts';
import { NEW_FUNCTIONS } from './new.ts';
import { NUMBER_FUNCTIONS } from './numbers.ts';
import { SPRINTF } from './sprintf.ts';

export const CONVERSION_FUNCTIONS: readonly FunctionDeclaration[] = [...NEW_FUNCTIONS, ...NUMBER_FUNCTIONS, SPRINTF];
