import { identityOf } from './hash.ts';
import { RichValue } from './rich.ts';
import type { Value } from './value.ts';

export class Sensitive extends RichValue {
  readonly typeName = 'Sensitive';
  // Private, so that neither a logger nor JSON.stringify can reach it.
  readonly #secret: Value;

  constructor(secret: Value) {
    super();
    this.#secret = secret;
  }

  unwrap(): Value {
    return this.#secret;
  }

  toText(): string {
    return 'Sensitive [value redacted]';
  }

  override identity(): string {
    return identityOf(this.#secret);
  }
}
