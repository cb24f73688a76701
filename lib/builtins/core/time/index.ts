import type { FunctionDeclaration } from '../../../runtime/declaration.ts';

export const TIME_FUNCTIONS: readonly FunctionDeclaration[] = [];
