import { UNKNOWN_TEMPLATE } from '../../callers/named-templates.ts';
import type { Rule } from '../../rule.ts';
import { WRONG_ARGUMENTS } from './calls.ts';
import { UNKNOWN_FUNCTION, UNKNOWN_TYPE } from './definitions.ts';
import { BAD_DEFAULT, UNUSED_PARAMETER } from './parameters.ts';
import { MISSING_ARGUMENT, MISTYPED_ARGUMENT, UNKNOWN_ARGUMENT } from './template-calls.ts';
import { UNKNOWN_CLASS_VARIABLE, UNKNOWN_VARIABLE } from './variables.ts';

export const NAME_RULES: readonly Rule[] = [
  UNKNOWN_FUNCTION,
  UNKNOWN_TYPE,
  UNKNOWN_TEMPLATE,
  UNKNOWN_VARIABLE,
  UNKNOWN_CLASS_VARIABLE,
  UNUSED_PARAMETER,
  BAD_DEFAULT,
  MISSING_ARGUMENT,
  UNKNOWN_ARGUMENT,
  MISTYPED_ARGUMENT,
  WRONG_ARGUMENTS,
];
