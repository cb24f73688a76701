import type { Call, FunctionDeclaration } from '../../../runtime/declaration.ts';
import { budget } from '../../../values/budget.ts';
import { characterCount } from '../../../values/characters.ts';
import { exactlyEquals } from '../../../values/equality.ts';
import type { Hash } from '../../../values/hash.ts';
import type { Regexp } from '../../../values/regexp/regexp.ts';
import type { Sequence } from '../../../values/sequence.ts';
import { isTruthy, type Value } from '../../../values/value.ts';
import { ELEMENT_BLOCK, hashOf, sequenceOf, type Turns, turnsOf } from './walking.ts';

/** The position of the first turn whose result has this truth, or null. */
function firstTurn({ length, run }: Turns, truth: boolean): number | null {
  for (let index = 0; index < length; index++) if (isTruthy(run(index)) === truth) return index;
  return null;
}

function positionOf(iterable: Value, wanted: Value): number | null {
  const { length, at } = sequenceOf(iterable);
  for (let index = 0; index < length; index++) {
    budget.step();
    if (exactlyEquals(at(index), wanted)) return index;
  }
  return null;
}

function keyAt(hash: Hash, position: number | null): Value {
  return position === null ? null : hash.keys()[position];
}

function firstKey({ block }: Call, hash: Hash): Value {
  return keyAt(hash, firstTurn(turnsOf(block.accepts(2) ? hash : hash.values(), block), true));
}

function positionInText(_call: Call, text: string, wanted: string | Regexp): Value {
  const offset = typeof wanted === 'string' ? text.indexOf(wanted) : (wanted.findAll(text, 1)[0]?.index ?? -1);
  return offset < 0 ? null : characterCount(text.slice(0, offset));
}

export const SEARCHING_FUNCTIONS: readonly FunctionDeclaration[] = [
  {
    name: 'any',
    summary: 'Tells whether a lambda holds for at least one element.',
    example: ['[80, 8080].any |$port| { $port < 1024 }', 'true'],
    overloads: [
      {
        parameters: ['Iterable iterable'],
        block: ELEMENT_BLOCK,
        returns: 'Boolean',
        body: ({ block }, iterable: Value) => firstTurn(turnsOf(iterable, block), true) !== null,
      },
    ],
  },
  {
    name: 'all',
    summary: 'Tells whether a lambda holds for every element.',
    example: ['[80, 8080].all |$port| { $port < 1024 }', 'false'],
    overloads: [
      {
        parameters: ['Iterable iterable'],
        block: ELEMENT_BLOCK,
        returns: 'Boolean',
        body: ({ block }, iterable: Value) => firstTurn(turnsOf(iterable, block), false) === null,
      },
    ],
  },
  {
    name: 'index',
    summary: 'Gives the position or key of the first element that equals a value, or for which a lambda is true.',
    example: ["['a', 'b'].index('b')", '1'],
    overloads: [
      { parameters: ['Hash hash'], block: ELEMENT_BLOCK, returns: 'Any', body: firstKey },
      {
        parameters: ['Iterator iterator'],
        block: ELEMENT_BLOCK,
        returns: 'Any',
        body: (call, iterator: Sequence) =>
          iterator.pairs ? firstKey(call, hashOf(iterator)) : firstTurn(turnsOf(iterator, call.block), true),
      },
      {
        parameters: ['Iterable iterable'],
        block: ELEMENT_BLOCK,
        returns: 'Optional[Integer[0]]',
        body: ({ block }, iterable: Value) => firstTurn(turnsOf(iterable, block), true),
      },
      {
        parameters: ['String text', 'Variant[String, Regexp] part'],
        returns: 'Optional[Integer[0]]',
        body: positionInText,
      },
      {
        parameters: ['Hash hash', 'Any value'],
        returns: 'Any',
        body: (_call, hash: Hash, value: Value) => keyAt(hash, positionOf(hash.values(), value)),
      },
      {
        parameters: ['Iterable iterable', 'Any value'],
        returns: 'Optional[Integer[0]]',
        body: (_call, iterable: Value, value: Value) => positionOf(iterable, value),
      },
    ],
  },
];
