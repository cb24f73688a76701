import type { Rule } from '../../rule.ts';
import { lostAssignment, secondAssignment } from './assignments.ts';
import { discardedValue } from './discarded-value.ts';
import { failsOnPuppet8 } from './fails-on-puppet-8.ts';
import { forgottenDollar } from './forgotten-dollar.ts';
import { joinedLines } from './joined-lines.ts';
import { notAFact } from './not-a-fact.ts';

export const SLIP_RULES: readonly Rule[] = [
  discardedValue,
  forgottenDollar,
  joinedLines,
  notAFact,
  secondAssignment,
  lostAssignment,
  failsOnPuppet8,
];
