import { RichValue } from '../values/rich.ts';
import type { Value } from '../values/value.ts';

/** A Puppet type. Types are values too. */
export abstract class PuppetType extends RichValue {
  readonly typeName = 'Type';

  /** `Integer`, or an alias's name. */
  abstract readonly name: string;

  /** On the hot path of every render: parameters and function arguments are checked with it. */
  abstract isInstance(value: Value): boolean;
}
