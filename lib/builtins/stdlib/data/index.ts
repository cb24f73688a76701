import type { FunctionDeclaration } from '../../../runtime/declaration.ts';
import { SERIALIZATION_FUNCTIONS } from './serialization.ts';

export const DATA_FUNCTIONS: readonly FunctionDeclaration[] = [...SERIALIZATION_FUNCTIONS];
