import type { Rule } from '../../rule.ts';
import { emptyIsTrue } from './empty-is-true.ts';
import { loopOverUndef } from './loop-over-undef.ts';
import { serializedSensitive } from './serialized-sensitive.ts';
import { stringAgainstNumber } from './string-against-number.ts';

export const VALUE_RULES: readonly Rule[] = [emptyIsTrue, stringAgainstNumber, loopOverUndef, serializedSensitive];
