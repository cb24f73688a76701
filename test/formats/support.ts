import fc from 'fast-check';
import { type Diagnostic, EppError } from '../../lib/syntax/diagnostic.ts';
import { Hash } from '../../lib/values/hash.ts';
import { Float, integer } from '../../lib/values/numbers.ts';
import { isList, type Value } from '../../lib/values/value.ts';

export const SEEDED = { seed: 2, numRuns: 400 };

/** A form that `toEqual` can see into, which tells Floats from Integers and keeps the order of keys. */
export function shapeOf(value: Value): unknown {
  if (isList(value)) return value.map(shapeOf);
  return value instanceof Hash ? { entries: value.entries().map(shapeOf) } : value;
}

export function diagnosticOf(work: () => unknown): Diagnostic {
  try {
    work();
  } catch (error) {
    if (error instanceof EppError) return error.toDiagnostic();
    throw error;
  }
  throw new Error('Expected a failure');
}

const awkward = fc.constantFrom(...' \n\t\'"\\#:-.,01ey~é😀', 'no', '<<', '__proto__', 'several words ');

export const strings = fc.oneof(fc.string({ unit: 'grapheme' }), fc.string({ unit: awkward, maxLength: 40 }));

export const scalars: fc.Arbitrary<Value> = fc.oneof(
  strings,
  fc.constantFrom(null, true, false),
  fc.integer(),
  fc.bigInt().map(integer),
  fc.double({ noNaN: true, noDefaultInfinity: true }).map((number) => new Float(number)),
);

export function valuesWithKeys(keys: fc.Arbitrary<Value>): fc.Arbitrary<Value> {
  return fc.letrec<{ value: Value }>((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      scalars,
      fc.array(tie('value'), { maxLength: 4 }),
      fc.array(fc.tuple(keys, tie('value')), { maxLength: 4 }).map(Hash.from),
    ),
  })).value;
}
