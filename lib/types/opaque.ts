// Types that a template can name, print and compare, but of which it can hold no value.
import { fail } from '../syntax/diagnostic.ts';
import { exactlyEquals } from '../values/equality.ts';
import { isList, type List, type Value } from '../values/value.ts';
import { RICH_DATA } from './families.ts';
import { bracketed, type Expansion, isAssignable, PuppetType, printParameter } from './type.ts';

/** Callable and Runtime. Each parameter narrows the type. */
export class OpaqueType extends PuppetType {
  readonly name: string;
  readonly #parameters: List;

  constructor(name: string, parameters: List = []) {
    super();
    this.name = name;
    this.#parameters = parameters;
  }

  isInstance(_value: Value): boolean {
    return false;
  }

  covers(other: PuppetType): boolean {
    if (!(other instanceof OpaqueType) || other.name !== this.name) return false;
    const theirs = other.parameters();
    if (this.name === 'Callable' && this.#parameters.length > 0 && theirs.length !== this.#parameters.length)
      return false;
    return this.#parameters.every((own, index) => {
      const their = theirs[index];
      // A callable that accepts more can stand in for one that accepts less.
      if (own instanceof PuppetType && their instanceof PuppetType) return isAssignable(their, own);
      return their !== undefined && exactlyEquals(own, their);
    });
  }

  override parameters(): List {
    return this.#parameters;
  }

  override print(expansion?: Expansion): string {
    const textOf = (each: Value): string =>
      isList(each) ? `[${each.map(textOf).join(', ')}]` : printParameter(each, expansion);
    return bracketed(this.name, this.#parameters, textOf);
  }
}

export class InitType extends OpaqueType {
  constructor(parameters: List = []) {
    super('Init', parameters);
  }

  override isInstance(value: Value): boolean {
    if (this.parameters().length === 0) return RICH_DATA.isInstance(value);
    return fail(
      'unsupported',
      `Values cannot be matched against ${this.print()}`,
      'Match against a Variant of the types to accept.',
    );
  }
}
