import { kindOf } from '../values/kinds.ts';
import type { Value } from '../values/value.ts';
import type { PuppetType } from './type.ts';

/** `isInstance` for a hot path. Being one class, it can be inlined, where a call that any type may answer can't. */
export class TypeTest {
  readonly #type: PuppetType;
  readonly #wholeKinds: number;

  constructor(type: PuppetType) {
    this.#type = type;
    this.#wholeKinds = type.wholeKinds();
  }

  passes(value: Value): boolean {
    return (this.#wholeKinds & kindOf(value)) !== 0 || this.#type.isInstance(value);
  }
}
