import { Hash } from '../values/hash.ts';
import { integer, isInteger } from '../values/numbers.ts';
import { Sequence } from '../values/sequence.ts';
import { isList, type List, type Value } from '../values/value.ts';
import { TupleType } from './collections.ts';
import { inferType } from './infer.ts';
import { ANY, UNIT } from './plain.ts';
import { exactly, Range } from './range.ts';
import { IntegerType, StringType } from './scalars.ts';
import { PuppetType } from './type.ts';
import { variantOf } from './unions.ts';

/** An Iterator over some of another value's elements. Its type is that of them all. */
export class DerivedSequence extends Sequence {
  readonly source: Value;

  constructor(source: Value, length: number, at: (index: number) => Value, pairs = false) {
    super(length, at, pairs);
    this.source = source instanceof DerivedSequence ? source.source : source;
  }

  override toText(): string {
    const type = iteratedType(this).generalize();
    return type === ANY ? super.toText() : `Iterator[${type.print()}]-Value`;
  }
}

/** The type of the elements of an Iterable value. */
export function iteratedType(value: Value): PuppetType {
  const source = value instanceof DerivedSequence ? value.source : value;
  if (isList(source)) return unionOf(source);
  if (source instanceof Hash) return new TupleType([unionOf(source.keys()), unionOf(source.values())], exactly(2));
  if (typeof source === 'string') return new StringType(exactly(1));
  if (isInteger(source)) return source > 0 ? new IntegerType(new Range(0, integer(BigInt(source) - 1n))) : UNIT;
  return source instanceof PuppetType ? source : ANY;
}

function unionOf(values: List): PuppetType {
  return values.length === 0 ? UNIT : variantOf(values.map((value) => inferType(value)));
}
