import type { Rule } from './rule.ts';
import { NAME_RULES } from './rules/names/index.ts';
import { PITFALL_RULES } from './rules/pitfalls/index.ts';
import { SLIP_RULES } from './rules/slips/index.ts';
import { unknownRule } from './rules/unknown-rule.ts';
import { VALUE_RULES } from './rules/values/index.ts';

const CHECKS = [...NAME_RULES, ...PITFALL_RULES, ...SLIP_RULES, ...VALUE_RULES];

export const RULES: readonly Rule[] = [...CHECKS, unknownRule(CHECKS)];
