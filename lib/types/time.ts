import { richValueType } from './plain.ts';
import type { PuppetType } from './type.ts';

export const TIMESTAMP: PuppetType = richValueType('Timestamp');
export const TIMESPAN: PuppetType = richValueType('Timespan');
