import { fail } from '../syntax/diagnostic.ts';
import { Hash } from '../values/hash.ts';
import { Float, integer } from '../values/numbers.ts';
import { RichValue } from '../values/rich.ts';
import { isList, type Value } from '../values/value.ts';
import { MAX_NESTING, NESTED_TOO_DEEPLY } from './data-error.ts';

/**
 * The Puppet value for JavaScript data. A whole number within 64 bits is an Integer, so pass `new Float(2)` for
 * `2.0`. As in JSON, a property that is `undefined` is left out, and any other `undefined` is undef.
 */
export function fromPlain(data: unknown): Value {
  return convert(data, [], []);
}

/**
 * JavaScript data for a value. A Hash is an object if its keys are all Strings, and a Map if not. Values that
 * JavaScript has no form for, Sensitive among them, stay as they are.
 */
export function toPlain(value: Value): unknown {
  if (value instanceof Float) return value.value;
  if (isList(value)) return value.map(toPlain);
  if (!(value instanceof Hash)) return value;
  const entries = value.entries().map(([key, item]) => [toPlain(key), toPlain(item)] as const);
  return value.keys().every((key) => typeof key === 'string') ? Object.fromEntries(entries) : new Map(entries);
}

function convert(data: unknown, parents: object[], path: unknown[]): Value {
  if (data === undefined || data === null) return null;
  if (typeof data === 'string' || typeof data === 'boolean') return data;
  if (typeof data === 'bigint') return integer(data);
  if (typeof data === 'number') {
    return Number.isInteger(data) && data >= -(2 ** 63) && data < 2 ** 63 ? integer(data) : new Float(data);
  }
  if (typeof data !== 'object') return refuse(path, `is a ${typeof data}`);
  if (data instanceof Hash || data instanceof RichValue) return data;
  if (parents.includes(data)) return refuse(path, 'contains itself');
  if (parents.length >= MAX_NESTING) fail('limit', NESTED_TOO_DEEPLY);
  parents.push(data);
  const value = convertCollection(data, parents, path);
  parents.pop();
  return value;
}

function convertCollection(data: object, parents: object[], path: unknown[]): Value {
  const member = (item: unknown, key: unknown): Value => {
    path.push(key);
    const value = convert(item, parents, path);
    path.pop();
    return value;
  };
  if (Array.isArray(data)) return Array.from(data, member);
  if (data instanceof Map) return Hash.from(Array.from(data, ([key, item]) => [member(key, key), member(item, key)]));
  // Comparing with Object.prototype would refuse the plain objects of another realm.
  const prototype = Object.getPrototypeOf(data);
  if (prototype !== null && Object.getPrototypeOf(prototype) !== null) {
    refuse(path, `is an instance of ${prototype.constructor?.name || 'a class'}`);
  }
  const entries = Object.entries(data).filter(([, item]) => item !== undefined);
  return new Hash(
    entries.map(([key]) => key),
    entries.map(([key, item]) => member(item, key)),
  );
}

function refuse(path: unknown[], problem: string): never {
  const steps = path.map((key) => (typeof key === 'object' ? '(key)' : String(key)));
  return fail(
    'invalid-value',
    `The value${steps.length > 0 ? ` at '${steps.join('.')}'` : ''} ${problem}, which Puppet has no form for`,
    'Use strings, numbers, bigints, booleans, null, arrays, Maps and plain objects.',
  );
}
