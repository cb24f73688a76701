import type { FunctionDeclaration } from '../../../runtime/declaration.ts';

export const SYSTEM_FUNCTIONS: readonly FunctionDeclaration[] = [];
