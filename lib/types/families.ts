// The abstract types that group others.

import { isNumeric } from '../values/numbers.ts';
import type { Value } from '../values/value.ts';
import { BuiltinAliasType } from './alias.ts';
import { DeferredType, ErrorType, UriType } from './attributes.ts';
import { ArrayType, HashType } from './collections.ts';
import { DEFAULT_TYPE, PlainType, richValueType, UNDEF } from './plain.ts';
import { BOOLEAN, FLOAT, INTEGER, REGEXP, STRING } from './scalars.ts';
import { SemVerType } from './semver.ts';
import { TIMESPAN, TIMESTAMP } from './time.ts';
import type { PuppetType } from './type.ts';
import { VariantType } from './unions.ts';
import { SensitiveType, TypeType } from './wrappers.ts';

const RICH_SCALARS = [TIMESTAMP, TIMESPAN, new SemVerType(), richValueType('SemVerRange')];

/** The types that are known by the `typeName` of their values. */
export const RICH_VALUE_TYPES: readonly PuppetType[] = [
  ...RICH_SCALARS,
  richValueType('Binary'),
  new UriType(),
  new DeferredType(),
  new ErrorType(),
];

function isScalarData(value: Value): boolean {
  return typeof value === 'string' || typeof value === 'boolean' || isNumeric(value);
}

export const NUMERIC: PuppetType = new PlainType('Numeric', isNumeric, [INTEGER, FLOAT]);
export const SCALAR_DATA: PuppetType = new PlainType('ScalarData', isScalarData, [NUMERIC, STRING, BOOLEAN]);

const ANY_SCALAR = new VariantType([SCALAR_DATA, REGEXP, ...RICH_SCALARS]);
export const SCALAR: PuppetType = new PlainType('Scalar', (value) => ANY_SCALAR.isInstance(value), [ANY_SCALAR]);

export const DATA: PuppetType = new BuiltinAliasType(
  'Data',
  () => new VariantType([SCALAR_DATA, UNDEF, new HashType(STRING, DATA), new ArrayType(DATA)]),
);

export const RICH_DATA_KEY: PuppetType = new BuiltinAliasType('RichDataKey', () => new VariantType([STRING, NUMERIC]));

export const RICH_DATA: PuppetType = new BuiltinAliasType('RichData', () => {
  const collections = [new HashType(RICH_DATA_KEY, RICH_DATA), new ArrayType(RICH_DATA)];
  const others = [UNDEF, DEFAULT_TYPE, new SensitiveType(), new TypeType()];
  return new VariantType([SCALAR, ...collections, ...others, ...RICH_VALUE_TYPES]);
});
