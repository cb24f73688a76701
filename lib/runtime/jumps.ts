import type { Value } from '../values/value.ts';

/** Thrown by `next`, `break` and `return`. Not an Error, since a stack trace would cost more than the jump. */
export class Jump {
  readonly kind: 'next' | 'break' | 'return';
  readonly value: Value;

  constructor(kind: Jump['kind'], value: Value) {
    this.kind = kind;
    this.value = value;
  }
}

/** An iterating function catches this and stops. */
export const BREAK: Jump = new Jump('break', null);
