import { EVERY_KIND } from '../values/kinds.ts';
import { DEFAULT, RichValue } from '../values/rich.ts';
import type { Value } from '../values/value.ts';
import { isAssignable, PuppetType } from './type.ts';

/** A type that takes no parameters. */
export class PlainType extends PuppetType {
  readonly name: string;
  readonly isInstance: (value: Value) => boolean;
  readonly #subtypes: readonly PuppetType[];

  constructor(name: string, isInstance: (value: Value) => boolean, subtypes: readonly PuppetType[] = []) {
    super();
    this.name = name;
    this.isInstance = isInstance;
    this.#subtypes = subtypes;
  }

  covers(other: PuppetType): boolean {
    return this.#subtypes.some((subtype) => isAssignable(subtype, other));
  }
}

class TopType extends PlainType {
  override wholeKinds(): number {
    return EVERY_KIND;
  }

  override covers(): boolean {
    return true;
  }
}

export const ANY: PuppetType = new TopType('Any', () => true);
/** The element type of an empty collection: it fits anything, both ways. */
export const UNIT: PuppetType = new TopType('Unit', () => true);
export const UNDEF: PuppetType = new PlainType('Undef', (value) => value === null);
export const DEFAULT_TYPE: PuppetType = new PlainType('Default', (value) => value === DEFAULT);

export function richValueType(name: string): PuppetType {
  return new PlainType(name, (value) => value instanceof RichValue && value.typeName === name);
}

export function unlessAny(type: PuppetType): PuppetType[] {
  return type === ANY ? [] : [type];
}
