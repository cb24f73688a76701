import type { Place } from '../syntax/source.ts';
import type { Value } from '../values/value.ts';

/** Thrown by `next`, `break` and `return`. Not an Error, since a stack trace would cost more than the jump. */
export class Jump {
  readonly kind: 'next' | 'break' | 'return';
  readonly value: Value;
  /** The call, for the message when nothing catches it. */
  readonly place: Place;

  constructor(kind: Jump['kind'], value: Value, place: Place) {
    this.kind = kind;
    this.value = value;
    this.place = place;
  }
}
