import type { EppError } from '../../syntax/diagnostic.ts';
import type { List, Value } from '../../values/value.ts';
import { Frame, type Scope } from '../frame.ts';
import type { Render } from '../render.ts';
import { Uncomputable } from './uncomputable.ts';

/** The variables that every class has without assigning them. */
const PRESET = ['title', 'name', 'module_name', 'caller_module_name'];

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
  #metaparameters: Map<string, Value> | undefined;
  #uncomputable: Map<string, EppError> | undefined;

  constructor(render: Render, layout: ClassLayout, parent: ClassScope | undefined, callerModule: Value) {
    this.#layout = layout;
    this.#parent = parent;
    this.module = layout.name.split('::')[0];
    this.frame = new Frame(render, this, layout.slotCount);
    this.#callerModule = callerModule;
  }

  /** A class starts with the groups that its parent last matched. */
  get match(): List | undefined {
    return this.#parent?.frame.match;
  }

  /** A metaparameter of the declaration becomes a variable. */
  preset(name: string, value: Value): void {
    this.#metaparameters ??= new Map();
    this.#metaparameters.set(name, value);
  }

  /** Fills the slots of preset variables, so that assigning one is a reassignment. */
  occupyPresetSlots(): void {
    const { slots } = this.frame;
    for (const name of this.#metaparameters ? [...PRESET, ...this.#metaparameters.keys()] : PRESET) {
      const slot = this.#layout.slots.get(name);
      if (slot === undefined || slots[slot] !== undefined || this.#uncomputable?.has(name)) continue;
      slots[slot] = this.#presetValue(name);
    }
  }

  #presetValue(name: string): Value | undefined {
    if (this.#metaparameters?.has(name)) return this.#metaparameters.get(name);
    if (name === 'title' || name === 'name') return this.#layout.name;
    if (name === 'module_name') return this.module;
    return name === 'caller_module_name' ? this.#callerModule : undefined;
  }

  lookup(name: string): Value | undefined {
    const value = this.member(name);
    return value === undefined ? this.frame.render.top.lookup(name) : value;
  }

  /** What `$class::name` reads: its own variable or an inherited one, never a fact. */
  member(name: string): Value | undefined {
    const slot = this.#layout.slots.get(name);
    if (slot !== undefined && this.frame.slots[slot] !== undefined) return this.frame.slots[slot];
    const reason = this.#uncomputable?.get(name);
    if (reason) throw new Uncomputable(`$${this.#layout.name}::${name}`, reason);
    const preset = this.#presetValue(name);
    return preset === undefined ? this.#parent?.member(name) : preset;
  }

  members(): string[] {
    return [...this.#layout.slots.keys(), ...(this.#parent?.members() ?? [])];
  }

  names(): string[] {
    return [...this.members(), ...this.frame.render.top.names()];
  }

  giveUpOn(name: string, reason: EppError): void {
    this.#uncomputable ??= new Map();
    if (!this.#uncomputable.has(name)) this.#uncomputable.set(name, reason);
  }
}
