import { ObjectValue } from './object.ts';
import type { List } from './value.ts';

/** A call that is described now and made later. */
export class Deferred extends ObjectValue {
  readonly name: string;
  readonly arguments: List;

  constructor(name: string, args: List | null = null) {
    super('Deferred', { name, arguments: args });
    this.name = name;
    this.arguments = args ?? [];
  }
}
