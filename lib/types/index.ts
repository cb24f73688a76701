export { AliasType } from './alias.ts';
export { ClassType, ResourceType } from './catalog.ts';
export {
  ArrayType,
  CollectionType,
  HashType,
  isOptionalMember,
  type StructMember,
  StructType,
  TupleType,
} from './collections.ts';
export { type Fidelity, inferType } from './infer.ts';
export { elementsOf } from './iteration.ts';
export { describeMismatch } from './mismatch.ts';
export { builtinType } from './names.ts';
export { InitType } from './opaque.ts';
export { parameterize } from './parameterize.ts';
export { BooleanType, EnumType, FloatType, IntegerType, PatternType, RegexpType, StringType } from './scalars.ts';
export { fitsTemplateParameter } from './template-parameter.ts';
export { isAssignable, PuppetType, unalias } from './type.ts';
export { NotUndefType, OptionalType, VariantType } from './unions.ts';
export { IterableType, IteratorType, SensitiveType, TypeType } from './wrappers.ts';
