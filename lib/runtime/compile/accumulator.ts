// `reduce` would be quadratic if every turn copied its memo. A memo that the lambda itself made, and that nothing has
// seen since, grows in place instead: any read that could keep it gives up that right, so the next turn copies.
import type { Lambda, Node } from '../../syntax/ast.ts';
import type { Value } from '../../values/value.ts';
import type { Frame } from '../frame.ts';

/** The first parameter of the lambda of a `reduce`. */
export class Accumulator {
  readonly name: string;
  /** The expressions whose value ends a turn, and so goes to the next turn and nowhere else. */
  readonly results: ReadonlySet<Node>;
  readonly #ownedSlot: number;
  readonly #makerSlot: number;

  /** It takes two slots of the frame. */
  constructor({ parameters, body }: Lambda, firstSlot: number) {
    this.name = parameters[0].name;
    this.results = new Set(resultsOf(body.at(-1)));
    this.#ownedSlot = firstSlot;
    this.#makerSlot = firstSlot + 1;
  }

  /** Notes a collection that has just been made as a turn's result, and the function that made it, if any. */
  own(frame: Frame, made: Value, maker?: string): void {
    frame.slots[this.#ownedSlot] = made;
    frame.slots[this.#makerSlot] = maker;
  }

  owns(frame: Frame, memo: Value): boolean {
    return frame.slots[this.#ownedSlot] === memo;
  }

  maker(frame: Frame): Value | undefined {
    return frame.slots[this.#makerSlot];
  }

  release(frame: Frame): void {
    frame.slots[this.#ownedSlot] = undefined;
  }

  isRead(node: Node): boolean {
    return node.kind === 'variable' && node.name === this.name;
  }
}

function resultsOf(node: Node | undefined): Node[] {
  switch (node?.kind) {
    case undefined:
      return [];
    case 'parenthesized':
      return resultsOf(node.expression);
    case 'if':
    case 'unless':
      return [node.body.at(-1), node.otherwise?.at(-1)].flatMap(resultsOf);
    case 'case':
      return node.options.flatMap(({ body }) => resultsOf(body.at(-1)));
    case 'selector':
      return node.options.flatMap(({ value }) => resultsOf(value));
    default:
      return [node as Node];
  }
}
