import { toSource } from '../formats/string/convert.ts';
import { Hash } from './hash.ts';
import { RichValue } from './rich.ts';
import type { List } from './value.ts';

/** A call that is described now and made later. */
export class Deferred extends RichValue {
  readonly typeName = 'Deferred';
  readonly name: string;
  readonly arguments: List;

  constructor(name: string, args: List) {
    super();
    this.name = name;
    this.arguments = args;
  }

  toText(): string {
    const fields = Hash.of({ name: this.name, ...(this.arguments.length > 0 && { arguments: this.arguments }) });
    return `Deferred(${toSource(fields)})`;
  }
}
