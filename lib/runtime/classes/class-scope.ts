import type { EppError } from '../../syntax/diagnostic.ts';
import type { Value } from '../../values/value.ts';
import { Frame, type Scope } from '../frame.ts';
import type { Render } from '../render.ts';
import { Uncomputable } from './uncomputable.ts';

export interface ClassLayout {
  readonly name: string;
  readonly slots: ReadonlyMap<string, number>;
  readonly slotCount: number;
}

/** The variables of one class in one render. As its frame's outer scope, it supplies what the slots lack. */
export class ClassScope implements Scope {
  readonly frame: Frame;
  readonly module: string;
  readonly #layout: ClassLayout;
  readonly #parent: ClassScope | undefined;
  readonly #callerModule: Value;
  readonly #uncomputable = new Map<string, EppError>();

  constructor(render: Render, layout: ClassLayout, parent: ClassScope | undefined, callerModule: Value) {
    this.#layout = layout;
    this.#parent = parent;
    this.#callerModule = callerModule;
    this.module = layout.name.split('::')[0];
    this.frame = new Frame(render, this, layout.slotCount);
  }

  lookup(name: string): Value | undefined {
    const value = this.member(name);
    return value === undefined ? this.frame.render.top.lookup(name) : value;
  }

  /** What `$class::name` reads: its own variable or an inherited one, never a fact. */
  member(name: string): Value | undefined {
    const slot = this.#layout.slots.get(name);
    if (slot !== undefined && this.frame.slots[slot] !== undefined) return this.frame.slots[slot];
    const reason = this.#uncomputable.get(name);
    if (reason) throw new Uncomputable(`$${this.#layout.name}::${name}`, reason);
    if (name === 'title' || name === 'name') return this.#layout.name;
    if (name === 'module_name') return this.module;
    if (name === 'caller_module_name') return this.#callerModule;
    return this.#parent?.member(name);
  }

  members(): string[] {
    return [...this.#layout.slots.keys(), ...(this.#parent?.members() ?? [])];
  }

  names(): string[] {
    return [...this.members(), ...this.frame.render.top.names()];
  }

  giveUpOn(name: string, reason: EppError): void {
    if (!this.#uncomputable.has(name)) this.#uncomputable.set(name, reason);
  }
}
