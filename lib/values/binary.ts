import type { ArithmeticOperator } from '../syntax/ast.ts';
import { fail } from '../syntax/diagnostic.ts';
import { budget } from './budget.ts';
import { isNumeric, toNumber } from './numbers.ts';
import { RichValue } from './rich.ts';
import { describeKind } from './text.ts';
import type { Value } from './value.ts';

/** A run of bytes. It prints as Base64. */
export class Binary extends RichValue {
  readonly typeName = 'Binary';
  readonly bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    super();
    this.bytes = bytes;
  }

  /** The same memory, with Node's codecs. */
  get buffer(): Buffer {
    return Buffer.from(this.bytes.buffer, this.bytes.byteOffset, this.bytes.byteLength);
  }

  toText(): string {
    budget.step(this.bytes.length >> 6);
    return budget.text(this.buffer.toString('base64'));
  }

  override calculate(operator: ArithmeticOperator, right: Value): Binary {
    if (operator !== '+' || !(right instanceof Binary)) {
      fail('wrong-operand', `'${operator}' doesn't apply to a Binary and ${describeKind(right)}`);
    }
    budget.reserveText(this.bytes.length + right.bytes.length);
    return new Binary(Buffer.concat([this.bytes, right.bytes]));
  }

  /** For `in`: one byte, or the bytes of a String or a Binary in a row. */
  holds(needle: Value): boolean {
    budget.step(this.bytes.length >> 6);
    if (isNumeric(needle)) return this.bytes.includes(toNumber(needle));
    if (typeof needle === 'string') return this.buffer.includes(needle);
    return needle instanceof Binary && this.buffer.includes(needle.buffer);
  }
}
