import { CALLER_VARIABLE } from './callers/caller-variable.ts';
import { UNKNOWN_TEMPLATE, WRONG_TEMPLATE_LANGUAGE } from './callers/named-templates.ts';
import { UNUSED_TEMPLATE } from './callers/unused-template.ts';
import type { Rule } from './rule.ts';
import { NAME_RULES } from './rules/names/index.ts';
import { MISSING_ARGUMENT, MISTYPED_ARGUMENT, UNKNOWN_ARGUMENT } from './rules/names/template-calls.ts';
import { PITFALL_RULES } from './rules/pitfalls/index.ts';
import { SLIP_RULES } from './rules/slips/index.ts';
import { unknownRule } from './rules/unknown-rule.ts';
import { VALUE_RULES } from './rules/values/index.ts';

const CHECKS = [
  ...NAME_RULES,
  ...PITFALL_RULES,
  ...SLIP_RULES,
  ...VALUE_RULES,
  WRONG_TEMPLATE_LANGUAGE,
  CALLER_VARIABLE,
  UNUSED_TEMPLATE,
];

export const COMMENT_RULE: Rule = unknownRule(CHECKS);

export const RULES: readonly Rule[] = [...CHECKS, COMMENT_RULE];

/** The rules about calls of templates, which run on manifests too. */
export const CALL_RULES: readonly Rule[] = [
  UNKNOWN_TEMPLATE,
  WRONG_TEMPLATE_LANGUAGE,
  MISSING_ARGUMENT,
  UNKNOWN_ARGUMENT,
  MISTYPED_ARGUMENT,
  CALLER_VARIABLE,
];
