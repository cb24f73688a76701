import type { EppError } from '../../syntax/diagnostic.ts';
import type { List, Value } from '../../values/value.ts';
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
  /** The variables that the class has without assigning them. */
  readonly #preset: Map<string, Value>;
  readonly #uncomputable = new Map<string, EppError>();

  constructor(render: Render, layout: ClassLayout, parent: ClassScope | undefined, callerModule: Value) {
    this.#layout = layout;
    this.#parent = parent;
    this.module = layout.name.split('::')[0];
    this.frame = new Frame(render, this, layout.slotCount);
    this.#preset = new Map([
      ['title', layout.name],
      ['name', layout.name],
      ['module_name', this.module],
      ['caller_module_name', callerModule],
    ]);
  }

  /** A class starts with the groups that its parent last matched. */
  get match(): List | undefined {
    return this.#parent?.frame.match;
  }

  /** A metaparameter of the declaration becomes a variable. */
  preset(name: string, value: Value): void {
    this.#preset.set(name, value);
  }

  /** Fills the slots of preset variables, so that assigning one is a reassignment. */
  occupyPresetSlots(): void {
    const { slots } = this.frame;
    for (const [name, value] of this.#preset) {
      const slot = this.#layout.slots.get(name);
      if (slot !== undefined && slots[slot] === undefined && !this.#uncomputable.has(name)) slots[slot] = value;
    }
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
    return this.#preset.has(name) ? this.#preset.get(name) : this.#parent?.member(name);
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
