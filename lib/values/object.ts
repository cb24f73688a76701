import { toSource } from '../formats/string/convert.ts';
import { Hash, identityOf } from './hash.ts';
import { RichValue } from './rich.ts';
import type { Value } from './value.ts';

/** A value of one of Puppet's built-in Object types: a name and some attributes. */
export class ObjectValue extends RichValue {
  readonly typeName: string;
  readonly #attributes: Hash;

  constructor(typeName: string, attributes: Readonly<Record<string, Value>>) {
    super();
    this.typeName = typeName;
    this.#attributes = Hash.of(attributes);
  }

  /** The attributes that are not undef. */
  get stated(): Hash {
    return this.#attributes.filter((_name, value) => value !== null);
  }

  toText(): string {
    return `${this.typeName}(${toSource(this.stated)})`;
  }

  override identity(): string {
    return identityOf(this.#attributes);
  }

  override attribute(name: string): Value | undefined {
    return this.#attributes.get(name);
  }
}
