import { fail } from '../syntax/diagnostic.ts';
import { budget } from '../values/budget.ts';
import { Hash } from '../values/hash.ts';
import { Float, integer } from '../values/numbers.ts';
import { RichValue } from '../values/rich.ts';
import { isList, type Value } from '../values/value.ts';
import { maxNesting, nestedTooDeeply } from './data-error.ts';
import { COLLECTION, fitted, indexCount, Tally } from './tally.ts';

/**
 * The Puppet value for JavaScript data. A whole number within 64 bits is an Integer, so pass `new Float(2)` for
 * `2.0`. As in JSON, a property that is `undefined` is left out, and any other `undefined` is undef.
 */
export function fromPlain(data: unknown): Value {
  return new Converter().value(data);
}

/**
 * JavaScript data for a value. A Hash is an object if its keys are all Strings, and a Map if not. Values that
 * JavaScript has no form for, Sensitive among them, stay as they are.
 */
export function toPlain(value: Value): unknown {
  if (value instanceof Float) return value.value;
  budget.pace();
  if (isList(value)) return value.map(toPlain);
  if (!(value instanceof Hash)) return value;
  const [keys, items] = [value.keys(), value.values()];
  const entries = keys.map((key, at) => [toPlain(key), toPlain(items[at])] as const);
  return keys.every((key) => typeof key === 'string') ? Object.fromEntries(entries) : new Map(entries);
}

class Converter {
  readonly #parents: object[] = [];
  readonly #path: unknown[] = [];
  /** A part that is shared is copied, and so counted, each time that it is reached. */
  readonly #tally = new Tally();

  value(data: unknown): Value {
    if (data === undefined || data === null) return null;
    if (typeof data === 'string' || typeof data === 'boolean') return data;
    if (typeof data === 'bigint') return integer(data);
    if (typeof data === 'number') return numberFrom(data);
    if (typeof data !== 'object') return this.#refuse(`is a ${typeof data}`);
    if (data instanceof Hash || data instanceof RichValue) return data;
    const parents = this.#parents;
    for (let depth = 0; depth < parents.length; depth++) if (parents[depth] === data) this.#refuse('contains itself');
    if (parents.length >= maxNesting()) fail('limit', nestedTooDeeply());
    // Its parent has counted it as one.
    this.#tally.add(parents.length === 0 ? COLLECTION : COLLECTION - 1);
    parents.push(data);
    const value = Array.isArray(data) ? this.#list(data) : data instanceof Map ? this.#map(data) : this.#object(data);
    parents.pop();
    return value;
  }

  #member(item: unknown, key: unknown): Value {
    // These can't be refused, so they need no path.
    if (typeof item === 'string' || typeof item === 'boolean') return item;
    if (typeof item === 'number') return numberFrom(item);
    this.#path.push(key);
    const value = this.value(item);
    this.#path.pop();
    return value;
  }

  #list(data: readonly unknown[]): Value {
    this.#tally.add(data.length);
    const list = new Array<Value>(data.length);
    for (let index = 0; index < list.length; index++) list[index] = this.#member(data[index], index);
    return list;
  }

  #map(data: ReadonlyMap<unknown, unknown>): Hash {
    this.#tally.add(2 * data.size + indexCount(data.size));
    const keys: Value[] = [];
    const values: Value[] = [];
    // Distinct Strings stay distinct, but `1` and `1n` become one key.
    let mayRepeat = false;
    data.forEach((item, key) => {
      mayRepeat ||= typeof key !== 'string';
      keys.push(this.#member(key, key));
      values.push(this.#member(item, key));
    });
    return mayRepeat
      ? Hash.from(keys.map((key, index) => [key, values[index]]))
      : new Hash(fitted(keys), fitted(values));
  }

  #object(data: object): Hash {
    // Comparing with Object.prototype alone would refuse the plain objects of another realm.
    const prototype = Object.getPrototypeOf(data);
    if (prototype !== Object.prototype && prototype !== null && Object.getPrototypeOf(prototype) !== null) {
      this.#refuse(`is an instance of ${prototype.constructor?.name || 'a class'}`);
    }
    const keys = Object.keys(data);
    this.#tally.add(2 * keys.length + indexCount(keys.length));
    const values = new Array<Value>(keys.length);
    let size = 0;
    for (let index = 0; index < keys.length; index++) {
      const key = keys[index];
      const item = (data as Record<string, unknown>)[key];
      if (item === undefined) continue;
      keys[size] = key;
      values[size++] = this.#member(item, key);
    }
    return size === keys.length ? new Hash(keys, values) : new Hash(keys.slice(0, size), values.slice(0, size));
  }

  #refuse(problem: string): never {
    const steps = this.#path.map((key) => (typeof key === 'object' ? '(key)' : String(key)));
    return fail(
      'invalid-value',
      `The value${steps.length > 0 ? ` at '${steps.join('.')}'` : ''} ${problem}, which Puppet has no form for`,
      'Use strings, numbers, bigints, booleans, null, arrays, Maps and plain objects.',
    );
  }
}

function numberFrom(data: number): Value {
  return Number.isInteger(data) && data >= -(2 ** 63) && data < 2 ** 63 ? integer(data) : new Float(data);
}
