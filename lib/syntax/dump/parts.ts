import type { Interpolation, Node } from '../ast.ts';

/** Our tree keeps the empty texts around an interpolated expression, and Puppet's does not. */
export function nonEmptyParts({ parts }: Interpolation): Node[] {
  return parts.filter((part) => part.kind !== 'string' || part.value !== '');
}
