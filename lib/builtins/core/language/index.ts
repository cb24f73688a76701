import type { FunctionDeclaration } from '../../../runtime/declaration.ts';
import { CONTROL_FUNCTIONS } from './control.ts';
import { INSPECTION_FUNCTIONS } from './inspection.ts';
import { LOGGING_FUNCTIONS } from './logging.ts';
import { LOOKUP_FUNCTIONS } from './lookup.ts';
import { TEMPLATE_FUNCTIONS } from './templates.ts';

export const LANGUAGE_FUNCTIONS: readonly FunctionDeclaration[] = [
  ...CONTROL_FUNCTIONS,
  ...INSPECTION_FUNCTIONS,
  ...LOOKUP_FUNCTIONS,
  ...LOGGING_FUNCTIONS,
  ...TEMPLATE_FUNCTIONS,
];
