import { EppError } from '../syntax/diagnostic.ts';
import type { Place } from '../syntax/source.ts';

/** Gives a failure its place, unless a deeper expression already has. */
export function placed(error: unknown, place: Place): unknown {
  if (error instanceof EppError) error.place ??= place;
  return error;
}

/** Notes that a failure inside another template or function was reached from `place`. */
export function traced(error: unknown, place: Place): unknown {
  if (error instanceof EppError && error.place) error.trace.push(place);
  return placed(error, place);
}

export function attempt<Args extends unknown[], Result>(
  place: Place,
  operation: (...args: Args) => Result,
  ...args: Args
): Result {
  try {
    return operation(...args);
  } catch (error) {
    throw placed(error, place);
  }
}
