import type { TupleType } from './collections.ts';
import { ANY } from './plain.ts';
import { bracketed, type Expansion, isAssignable, PuppetType, printParameter } from './type.ts';

export interface CallShape {
  readonly parameters: TupleType;
  readonly block?: PuppetType;
  readonly returns?: PuppetType;
}

/** A template can print and compare these types, but a lambda is never a value. */
export class CallableType extends PuppetType {
  readonly name = 'Callable';
  readonly shape: CallShape | undefined;

  constructor(shape?: CallShape) {
    super();
    this.shape = shape;
  }

  isInstance(): boolean {
    return false;
  }

  covers(other: PuppetType): boolean {
    if (!(other instanceof CallableType)) return false;
    const [own, theirs] = [this.shape, other.shape];
    if (!own || !theirs) return !own;
    // A callable that accepts more can stand in for one that accepts less.
    return (
      isAssignable(own.returns ?? ANY, theirs.returns ?? ANY) &&
      isAssignable(theirs.parameters, own.parameters) &&
      (own.block && theirs.block ? isAssignable(theirs.block, own.block) : own.block === theirs.block)
    );
  }

  override print(expansion?: Expansion): string {
    if (!this.shape) return this.name;
    const { parameters, block, returns } = this.shape;
    const items = block ? [...parameters.parameters(), block] : parameters.parameters();
    const list = bracketed('', items, (each) => printParameter(each, expansion));
    return returns ? `Callable[${list}, ${returns.print(expansion)}]` : `Callable${list}`;
  }
}
