import { fail } from '../syntax/diagnostic.ts';
import { budget } from '../values/budget.ts';
import type { Value } from '../values/value.ts';
import { UNDEF } from './plain.ts';
import { type Expansion, isAssignable, PuppetType } from './type.ts';
import { branchesOf, NotUndefType, OptionalType, VariantType } from './unions.ts';

/** A named type. Its definition is looked up on first use, and again later if that fails. */
export class AliasType extends PuppetType {
  readonly name: string;
  readonly #resolve: () => PuppetType;
  #definition: PuppetType | undefined;
  #resolved: PuppetType | undefined;
  #resolving = false;

  constructor(name: string, resolve: () => PuppetType) {
    super();
    this.name = name;
    this.#resolve = resolve;
  }

  /** The definition, less any branch that leads straight back to an alias and so adds nothing. */
  override get resolved(): PuppetType {
    this.#resolved ??= AliasType.#withoutLoops(this.#define(), [this]) ?? this.#failAsCircular();
    return this.#resolved;
  }

  isInstance(value: Value): boolean {
    budget.step();
    return this.resolved.isInstance(value);
  }

  covers(other: PuppetType): boolean {
    return isAssignable(this.resolved, other);
  }

  override print(expansion?: Expansion): string {
    if (!expansion || expansion.includes(this)) return this.name;
    return `${this.name} = ${this.resolved.print([...expansion, this])}`;
  }

  override toText(): string {
    return this.print([]);
  }

  override identity(): string {
    return this.name;
  }

  #define(): PuppetType {
    if (this.#definition) return this.#definition;
    if (this.#resolving) this.#failAsCircular();
    this.#resolving = true;
    try {
      this.#definition = this.#resolve();
      return this.#definition;
    } finally {
      this.#resolving = false;
    }
  }

  #failAsCircular(): never {
    return fail('circular-alias', `The type alias ${this.name} refers only to itself`);
  }

  static #withoutLoops(type: PuppetType, open: readonly AliasType[]): PuppetType | undefined {
    budget.step();
    if (type instanceof AliasType) {
      if (open.includes(type)) return undefined;
      const definition = type.#define();
      const kept = AliasType.#withoutLoops(definition, [...open, type]);
      return kept === definition ? type : kept;
    }
    const branches = branchesOf(type) ?? [];
    const kept = branches.map((branch) => AliasType.#withoutLoops(branch, open));
    if (kept.every((branch, index) => branch === branches[index])) return type;
    const left = kept.filter((branch) => branch !== undefined);
    if (type instanceof OptionalType) return left.length > 0 ? new OptionalType(left[0]) : UNDEF;
    if (left.length === 0) return undefined;
    if (type instanceof NotUndefType) return new NotUndefType(left[0]);
    return left.length === 1 ? left[0] : new VariantType(left);
  }
}

/** Data and RichData, which are never spelled out. */
export class BuiltinAliasType extends AliasType {
  override print(): string {
    return this.name;
  }
}
