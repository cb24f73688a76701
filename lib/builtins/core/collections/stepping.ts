import type { Call, FunctionDeclaration } from '../../../runtime/declaration.ts';
import { fail } from '../../../syntax/diagnostic.ts';
import { IntegerType } from '../../../types/index.ts';
import { DerivedSequence } from '../../../types/iterator.ts';
import { budget } from '../../../values/budget.ts';
import { Hash } from '../../../values/hash.ts';
import type { Integer } from '../../../values/numbers.ts';
import type { Sequence } from '../../../values/sequence.ts';
import type { Value } from '../../../values/value.ts';
import { ANY_BLOCK, sequenceOf, untilBreak } from './walking.ts';

function reversed(iterable: Value): Sequence {
  const { length, at } = sequenceOf(iterable);
  return new DerivedSequence(iterable, length, (index) => at(length - 1 - index));
}

function stepped(iterable: Value, step: Integer): Sequence {
  const { length, at, pairs } = sequenceOf(iterable);
  const stride = Number(step);
  return new DerivedSequence(iterable, Math.ceil(length / stride), (index) => at(index * stride), pairs);
}

function visit({ block }: Call, { length, at }: Sequence): null {
  untilBreak(() => {
    for (let index = 0; index < length; index++) block.call1(at(index));
  });
  return null;
}

function sliceAt({ length, at }: Sequence, start: number, size: number): Value[] {
  const count = Math.min(size, length - start);
  budget.reserveElements(count);
  return Array.from({ length: count }, (_, index) => at(start + index));
}

/** Puppet takes a range of Integers to be one shorter than it is, and makes no slice longer than that. */
function strideOf(iterable: Value, { length }: Sequence, size: Integer): number {
  const isRange = typeof iterable === 'number' || iterable instanceof IntegerType;
  return isRange && length > 1 ? Math.min(Number(size), length - 1) : Number(size);
}

function slices(_call: Call, iterable: Value, size: Integer): Value {
  const elements = sequenceOf(iterable);
  const width = strideOf(iterable, elements, size);
  budget.reserveElements(elements.length);
  return Array.from({ length: Math.ceil(elements.length / width) }, (_, index) =>
    sliceAt(elements, index * width, width),
  );
}

function eachSlice({ block }: Call, iterable: Value, size: Integer): Value {
  const elements = sequenceOf(iterable);
  const width = Number(size);
  const whole = block.arity === 1 && !block.accepts(2);
  if (!whole && (block.arity === 0 || (block.arity > 1 && block.arity !== width))) {
    fail('wrong-arguments', `The lambda of slice() must have one parameter, or one for each of ${size} elements`);
  }
  const filler = iterable instanceof Hash ? [] : null;
  untilBreak(() => {
    const stride = strideOf(iterable, elements, size);
    for (let start = 0; start < elements.length; start += stride) {
      const slice = sliceAt(elements, start, stride);
      if (whole) {
        block.call1(slice);
        continue;
      }
      budget.reserveElements(width);
      while (slice.length < width) slice.push(filler);
      block.call(slice);
    }
  });
  return iterable;
}

export const STEPPING_FUNCTIONS: readonly FunctionDeclaration[] = [
  {
    name: 'reverse_each',
    summary: 'Iterates from the last element to the first.',
    example: ['[1, 2, 3].reverse_each.map |$n| { $n }', '[3, 2, 1]'],
    overloads: [
      { parameters: ['Iterable iterable'], returns: 'Iterator', body: (_call, iterable: Value) => reversed(iterable) },
      {
        parameters: ['Iterable iterable'],
        block: { arity: [1] },
        returns: 'Undef',
        body: (call, iterable: Value) => visit(call, reversed(iterable)),
      },
    ],
  },
  {
    name: 'step',
    summary: 'Iterates over the first element and every nth after it.',
    example: ['Integer[0, 10].step(5).map |$n| { $n }', '[0, 5, 10]'],
    overloads: [
      {
        parameters: ['Iterable iterable', 'Integer[1] step'],
        returns: 'Iterator',
        body: (_call, iterable: Value, step: Integer) => stepped(iterable, step),
      },
      {
        parameters: ['Iterable iterable', 'Integer[1] step'],
        block: { arity: [1] },
        returns: 'Undef',
        body: (call, iterable: Value, step: Integer) => visit(call, stepped(iterable, step)),
      },
    ],
  },
  {
    name: 'slice',
    summary: 'Cuts the elements into groups of one size, or calls a lambda for each group.',
    example: ['[1, 2, 3].slice(2)', '[[1, 2], [3]]'],
    overloads: [
      { parameters: ['Iterable iterable', 'Integer[1] size'], returns: 'Array[Array]', body: slices },
      {
        parameters: ['Iterable iterable', 'Integer[1] size'],
        block: ANY_BLOCK,
        returns: 'Iterable',
        body: eachSlice,
      },
    ],
  },
];
