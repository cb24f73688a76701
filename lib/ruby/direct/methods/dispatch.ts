import { budget } from '../../../values/budget.ts';
import { Hash } from '../../../values/hash.ts';
import { Float } from '../../../values/numbers.ts';
import { isList, type List, type Value } from '../../../values/value.ts';
import { decline } from '../decline.ts';
import {
  asKey,
  asList,
  asString,
  classOf,
  compare,
  equals,
  inspect,
  isTrue,
  Pattern,
  Range,
  RubyClass,
  SCOPE,
  toS,
} from '../objects.ts';
import type { Run } from '../run.ts';
import { ARRAY_BLOCK_METHODS, ARRAY_METHODS } from './array.ts';
import { HASH_BLOCK_METHODS, HASH_METHODS } from './hash.ts';
import { elementsOf, NUMBER_METHODS } from './number.ts';
import { format, STRING_METHODS } from './string.ts';
import type { Block, Methods } from './table.ts';

export type Method = (run: Run, self: Value, args: List) => Value;
export type BlockMethod = (run: Run, self: Value, block: Block) => Value;

export const CLASSES: ReadonlyMap<string, RubyClass> = new Map(
  ['Array', 'FalseClass', 'Float', 'Hash', 'Integer', 'NilClass', 'Numeric', 'String', 'Symbol', 'TrueClass'].map(
    (name) => [name, new RubyClass(name)],
  ),
);

/** A collection that one of these gives is always new, so the template may change it. */
const MAKES_NEW = /^(?:[-+]|collect|compact|dup|flatten|keys|map|merge|new|reject|select|sort|split|uniq|values)$/;

const OBJECT_METHODS: Methods<Value> = {
  '!/0': (self) => !isTrue(self),
  '!=/1': (self, other) => !equals(self, other),
  '<=>/1': compare,
  '==/1': equals,
  '===/1': (self, other) => {
    if (self instanceof RubyClass) return isA(other, self);
    if (!(self instanceof Pattern)) return equals(self, other);
    return other !== null && STRING_METHODS['match?/1'](asString(other), self);
  },
  'class/0': (self) => CLASSES.get(classOf(self)) ?? null,
  'inspect/0': inspect,
  'is_a?/1': isA,
  'kind_of?/1': isA,
  'nil?/0': (self) => classOf(self) === 'NilClass',
  'to_s/0': toS,
};

const NIL_METHODS: Methods<null> = {
  '=~/1': () => null,
  'to_a/0': () => [],
  'to_i/0': () => 0,
};

const CLASS_METHODS: Methods<RubyClass> = {
  'new/0': ({ name }) => (name === 'Array' ? [] : name === 'Hash' ? new Hash() : decline(`${name}.new`)),
};

/** Those that need the run: to read a variable, or to change what the template has made. */
const RUN_METHODS: Readonly<Record<string, Method>> = {
  '<</1': push,
  'push/1': push,
  '[]=/2': (run, self, [key, value]) => {
    if (!(self instanceof Hash)) decline('[]= on no Hash');
    budget.reserveElements(1, self.size);
    run.changeable(self).set(asKey(key), value);
    return value;
  },
  '[]/1': lookUp,
  'lookupvar/1': lookUp,
};

/** The template's own, which are called with no receiver. */
const FUNCTIONS: Readonly<Record<string, (run: Run, args: List) => Value>> = {
  'Array/1': (_, [value]) => {
    if (value instanceof Hash) return HASH_METHODS['to_a/0'](value);
    return value === null ? [] : classOf(value) === 'Array' ? value : [value];
  },
  'Integer/1': (_, [value]) =>
    typeof value === 'number' || /^(?:0|[1-9]\d{0,14})$/.test(asString(value)) ? Number(value) : decline('Integer()'),
  'has_variable?/1': (run, [name]) => run.hasVariable(asString(name)),
  'scope/0': () => SCOPE,
};

export function functionFor(name: string, count: number): (run: Run, args: List) => Value {
  if (count > 0 && (name === 'format' || name === 'sprintf'))
    return (_, [text, ...rest]) => format(asString(text), rest);
  return FUNCTIONS[`${name}/${count}`] ?? (() => decline(name));
}

export function methodFor(name: string, count: number): Method {
  const key = `${name}/${count}`;
  const [ofString, ofArray, ofHash] = [STRING_METHODS[key], ARRAY_METHODS[key], HASH_METHODS[key]];
  const [ofObject, ofRun] = [OBJECT_METHODS[key], RUN_METHODS[key]];
  const method: Method = (run, self, args) => {
    if (ofObject) return ofObject(self, ...args);
    if (ofHash && self instanceof Hash) return ofHash(self, ...args);
    if (ofArray && isList(self)) return ofArray(self, ...args);
    if (ofString && typeof self === 'string') {
      budget.scan(self);
      return ofString(self, ...args);
    }
    if (ofRun) return ofRun(run, self, args);
    if ((typeof self === 'number' || self instanceof Float) && NUMBER_METHODS[key]) {
      return NUMBER_METHODS[key](self, ...args);
    }
    if (self === null && NIL_METHODS[key]) return NIL_METHODS[key](self);
    if (self instanceof RubyClass && CLASS_METHODS[key]) return CLASS_METHODS[key](self);
    return self instanceof Range && name === 'to_a' && count === 0 ? elementsOf(self) : decline(name);
  };
  return MAKES_NEW.test(name) ? (run, self, args) => run.made(method(run, self, args)) : method;
}

export function blockMethodFor(name: string, count: number): BlockMethod {
  const [ofArray, ofHash] = [ARRAY_BLOCK_METHODS[`${name}/${count}`], HASH_BLOCK_METHODS[`${name}/${count}`]];
  const method = (self: Value, block: Block): Value => {
    if (ofArray && isList(self)) return ofArray(self, block);
    if (ofHash && self instanceof Hash) return ofHash(self, block);
    if (!ofArray || !(self instanceof Range)) decline(`${name} with a block`);
    const elements = elementsOf(self);
    const result = ofArray(elements, block);
    return result === elements ? self : result;
  };
  const makesNew = MAKES_NEW.test(name);
  return (run, self, block) => {
    const result = run.whileFixed(self, () => method(self, block));
    return makesNew ? run.made(result) : result;
  };
}

function isA(value: Value, wanted: Value): boolean {
  if (!(wanted instanceof RubyClass)) decline('something other than a class');
  const name = classOf(value);
  return name === wanted.name || (wanted.name === 'Numeric' && (name === 'Integer' || name === 'Float'));
}

function push(run: Run, self: Value, [item]: List): Value {
  budget.reserveElements(1, asList(self).length);
  (run.changeable(self) as Value[]).push(item);
  return self;
}

function lookUp(run: Run, self: Value, [name]: List): Value {
  return self === SCOPE ? run.lookUp(asString(name)) : decline('[] or lookupvar');
}
