export { AliasType } from './alias.ts';
export { ClassType, ResourceType } from './catalog.ts';
export {
  ArrayType,
  HashType,
  isOptionalMember,
  StructType,
  TupleType,
} from './collections.ts';
export { type Fidelity, inferType } from './infer.ts';
export { elementsOf } from './iteration.ts';
export { describeMismatch } from './mismatch.ts';
export { builtinType } from './names.ts';
export { InitType } from './opaque.ts';
export { parameterize } from './parameterize.ts';
export { BooleanType, IntegerType, PatternType, RegexpType } from './scalars.ts';
export { fitsTemplateParameter } from './template-parameter.ts';
export { isAssignable, PuppetType, unalias } from './type.ts';
export { NotUndefType, OptionalType, VariantType } from './unions.ts';
export { SensitiveType, TypeType } from './wrappers.ts';
