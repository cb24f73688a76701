import type { Value } from '../values/value.ts';
import { inferType } from './infer.ts';
import { isAssignable, type PuppetType } from './type.ts';

const BARE_OPTIONAL = /\bOptional(?![[\w:])/;

/** As `isInstance`, but a bare `Optional` takes any value: Puppet is lenient about it in a template's parameters only. */
export function fitsTemplateParameter(type: PuppetType, value: Value): boolean {
  return type.isInstance(value) || (BARE_OPTIONAL.test(type.toText()) && isAssignable(type, inferType(value)));
}
