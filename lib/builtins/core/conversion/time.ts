import { makeTimespan, makeTimestamp, TIMESPAN_FIELDS, TIMESTAMP_PARAMETERS } from '../../../values/time/construct.ts';
import type { Constructor } from './arguments.ts';

export const TIME_CONSTRUCTORS: Readonly<Record<string, Constructor>> = {
  Timestamp: { parameters: TIMESTAMP_PARAMETERS, allOptional: true, make: makeTimestamp },
  Timespan: { parameters: Object.keys(TIMESPAN_FIELDS), make: makeTimespan },
};
