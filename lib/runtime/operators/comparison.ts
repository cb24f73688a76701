import { fail } from '../../syntax/diagnostic.ts';
import { isAssignable } from '../../types/index.ts';
import { PuppetType } from '../../types/type.ts';
import { compareStrings, foldAsciiCase } from '../../values/characters.ts';
import { compareNumbers, isNumeric } from '../../values/numbers.ts';
import { richOrder } from '../../values/rich.ts';
import { describeKind } from '../../values/text.ts';
import { TimeValue } from '../../values/time/values.ts';
import type { Value } from '../../values/value.ts';

type Ordering = '<' | '<=' | '>' | '>=';

export const ORDERINGS: Readonly<Record<Ordering, (order: number) => boolean>> = {
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
};

export function ordered(operator: Ordering, left: Value, right: Value): boolean {
  if (left instanceof PuppetType) return right instanceof PuppetType && typesOrdered(operator, left, right);
  return ORDERINGS[operator](orderOf(operator, left, right));
}

function orderOf(operator: Ordering, left: Value, right: Value): number {
  if (isNumeric(left) && isNumeric(right)) return compareNumbers(left, right);
  if (typeof left === 'string' && typeof right === 'string') {
    return compareStrings(foldAsciiCase(left), foldAsciiCase(right));
  }
  // Only with the time on the left is an Integer compared with its whole seconds.
  if (isNumeric(left) && right instanceof TimeValue) return compareNumbers(left, right.seconds);
  const order = richOrder(left, right);
  if (order !== undefined) return order;
  const mixed = [left, right].some(isNumeric) && [left, right].some((value) => typeof value === 'string');
  return fail(
    'wrong-operand',
    `'${operator}' can't compare ${describeKind(left)} with ${describeKind(right)}`,
    mixed ? 'Convert the string with Integer() or Float(), or compare versions with versioncmp().' : undefined,
  );
}

/** A type is less than those that include it. */
function typesOrdered(operator: Ordering, left: PuppetType, right: PuppetType): boolean {
  const included = operator[0] === '<' ? isAssignable(right, left) : isAssignable(left, right);
  return included && (operator.length === 2 || !left.equals(right));
}
