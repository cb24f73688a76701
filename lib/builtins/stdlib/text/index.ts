import type { FunctionDeclaration } from '../../../runtime/declaration.ts';
import { BOOLEAN_FUNCTIONS } from './booleans.ts';

export const TEXT_FUNCTIONS: readonly FunctionDeclaration[] = [...BOOLEAN_FUNCTIONS];
