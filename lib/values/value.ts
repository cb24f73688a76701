import type { Hash } from './hash.ts';
import type { Float } from './numbers.ts';
import type { RichValue } from './rich.ts';

/**
 * A Puppet value. `null` is undef, so `undefined` always means "absent". A `number` or `bigint` is an Integer,
 * never a Float. Nothing changes a value once it has been handed on: caches share them between renders.
 */
export type Value = null | boolean | string | number | bigint | Float | List | Hash | RichValue;

export type List = readonly Value[];

export const isList: (value: unknown) => value is List = Array.isArray;

export function isPrimitive(value: Value): boolean {
  return typeof value !== 'object' || value === null;
}

export function isTruthy(value: Value): boolean {
  return value !== null && value !== false;
}
