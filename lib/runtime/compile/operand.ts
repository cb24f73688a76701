import type { Node } from '../../syntax/ast.ts';
import { Hash, KnownKey } from '../../values/hash.ts';
import type { Value } from '../../values/value.ts';
import type { Evaluate, Frame } from '../frame.ts';
import type { Context } from './context.ts';
import { literalString } from './literals.ts';
import { firstSlotOf } from './variables.ts';

const NO_SLOT = -1;

/**
 * An expression that a hot closure reads. Most are `$row`, `$row['name']` or a literal. Being one class, this
 * answers those inline, where a call that any closure may answer can't be inlined.
 */
export class Operand {
  readonly #evaluate: Evaluate;
  readonly #slot: number = NO_SLOT;
  readonly #key: KnownKey | undefined;
  readonly #literal: Value | undefined;

  constructor(context: Context, node: Node) {
    this.#evaluate = context.expression(node);
    if (node.kind === 'string' || node.kind === 'integer') {
      this.#literal = node.value;
    } else if (node.kind === 'variable') {
      // Reading the memo of a `reduce` has an effect.
      if (context.scope.accumulatorsOf(node.name).length === 0) this.#slot = firstSlotOf(context, node) ?? NO_SLOT;
    } else if (node.kind === 'access' && node.keys.length === 1) {
      const name = literalString(node.keys[0]);
      if (name === undefined) return;
      this.#slot = firstSlotOf(context, node.target) ?? NO_SLOT;
      if (this.#slot !== NO_SLOT) this.#key = new KnownKey(name);
    }
  }

  read(frame: Frame): Value {
    if (this.#slot !== NO_SLOT) {
      const value = frame.slots[this.#slot];
      const key = this.#key;
      if (key === undefined) {
        if (value !== undefined) return value;
      } else if (value instanceof Hash) {
        return value.getKnown(key) ?? null;
      }
    } else if (this.#literal !== undefined) {
      return this.#literal;
    }
    return this.#evaluate(frame);
  }
}
