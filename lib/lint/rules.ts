import type { Rule } from './rule.ts';
import { NAME_RULES } from './rules/names/index.ts';
import { switchRule } from './rules/switches.ts';

const CHECKS = [...NAME_RULES];

export const RULES: readonly Rule[] = [...CHECKS, switchRule(CHECKS)];
