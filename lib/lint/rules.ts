import type { Rule } from './rule.ts';
import { HABIT_RULES } from './rules/habits/index.ts';
import { NAME_RULES } from './rules/names/index.ts';
import { switchRule } from './rules/switches.ts';

const CHECKS = [...NAME_RULES, ...HABIT_RULES];

export const RULES: readonly Rule[] = [...CHECKS, switchRule(CHECKS)];
