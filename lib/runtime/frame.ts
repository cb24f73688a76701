import type { List, Value } from '../values/value.ts';
import type { Render } from './render.ts';

/** Variables that can only be found by name: the top scope, a template's values, an inline template's caller. */
export interface Scope {
  lookup(name: string): Value | undefined;
  /** For suggestions. */
  names(): Iterable<string>;
  /** The groups of the regular expression that last matched there. */
  readonly match?: List;
}

/**
 * One run of a template or function. A lambda can't outlive its call or call itself, so its variables are slots
 * of the same frame. An empty slot is a variable that hasn't been assigned.
 */
export class Frame {
  readonly render: Render;
  readonly outer: Scope;
  readonly slots: (Value | undefined)[];
  match: List | undefined;
  output = '';
  sensitive = false;

  constructor(render: Render, outer: Scope, slotCount: number) {
    this.render = render;
    this.outer = outer;
    this.slots = new Array(slotCount).fill(undefined);
    this.match = outer.match;
  }
}

/** A compiled expression. */
export type Evaluate = (frame: Frame) => Value;
