// Types that a template can name, print and compare, but of which it makes no value.
import { fail } from '../syntax/diagnostic.ts';
import { quoteString } from '../values/quote.ts';
import type { List, Value } from '../values/value.ts';
import { RICH_DATA } from './families.ts';
import { bracketed, isAssignable, PuppetType } from './type.ts';

export class RuntimeType extends PuppetType {
  readonly name = 'Runtime';
  /** The language, then the name of a class in it. Each narrows the type. */
  readonly names: readonly string[];

  constructor(names: readonly string[] = []) {
    super();
    this.names = names;
  }

  isInstance(): boolean {
    return false;
  }

  covers(other: PuppetType): boolean {
    return other instanceof RuntimeType && this.names.every((name, index) => name === other.names[index]);
  }

  override print(): string {
    const [language, ...rest] = this.names;
    return bracketed(this.name, language === undefined ? [] : [language, ...rest.map(quoteString)], String);
  }
}

export class InitType extends PuppetType {
  readonly name = 'Init';
  readonly #parameters: List;

  constructor(parameters: List = []) {
    super();
    this.#parameters = parameters;
  }

  isInstance(value: Value): boolean {
    if (this.#parameters.length === 0) return RICH_DATA.isInstance(value);
    return fail(
      'unsupported',
      `Values cannot be matched against ${this.print()}`,
      'Match against a Variant of the types to accept.',
    );
  }

  covers(other: PuppetType): boolean {
    if (this.#parameters.length > 0) return this.identity() === other.identity();
    return other instanceof InitType || isAssignable(RICH_DATA, other);
  }

  override parameters(): List {
    return this.#parameters;
  }
}
