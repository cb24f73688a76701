import type { Value } from '../values/value.ts';
import { CollectionType } from './collections.ts';
import { inferType } from './infer.ts';
import { isAssignable, type PuppetType } from './type.ts';

const BARE_OPTIONAL = /\bOptional(?![[\w:])/;

/**
 * As `isInstance`, with the leniency that Puppet shows to the parameters of templates and classes alone: a bare
 * `Optional` or `Variant` takes any value, and a `Collection` may have any size.
 */
export function fitsTemplateParameter(type: PuppetType, value: Value): boolean {
  if (type.isInstance(value)) return true;
  if (type.name === 'Collection') return new CollectionType().isInstance(value);
  const text = type.toText();
  return text === 'Variant' || (BARE_OPTIONAL.test(text) && isAssignable(type, inferType(value)));
}
