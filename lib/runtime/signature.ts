import { builtinType } from '../types/index.ts';
import type { PuppetType } from '../types/type.ts';
import type { LambdaShape } from './code.ts';
import type { Overload } from './declaration.ts';
import { parseType } from './literal-types.ts';

export interface SignatureParameter {
  readonly name: string;
  readonly type: PuppetType;
  readonly optional: boolean;
  readonly rest: boolean;
}

/** A type as a declaration writes it. Only Puppet's own types are known. */
export function declaredType(text: string): PuppetType {
  const byName = (name: string): PuppetType => {
    const type = builtinType(name);
    if (!type) throw new Error(`A function's declaration names the unknown type ${name}`);
    return type;
  };
  return /^\w+$/.test(text) ? byName(text) : parseType(text, byName);
}

/** An overload with its parameters parsed. */
export class Signature {
  readonly overload: Overload;
  readonly parameters: readonly SignatureParameter[];
  readonly minimum: number;
  readonly maximum: number;

  constructor(overload: Overload) {
    this.overload = overload;
    this.parameters = overload.parameters.map((text) => {
      const parts = /^(.+) (\.\.\.)?(\w+)(\?)?$/s.exec(text);
      if (!parts) throw new Error(`A function's declaration has the malformed parameter '${text}'`);
      return { name: parts[3], type: declaredType(parts[1]), optional: Boolean(parts[4]), rest: Boolean(parts[2]) };
    });
    this.minimum = this.parameters.filter(({ optional, rest }) => !optional && !rest).length;
    this.maximum = this.parameters.at(-1)?.rest ? Number.POSITIVE_INFINITY : this.parameters.length;
  }

  takes(count: number): boolean {
    return count >= this.minimum && count <= this.maximum;
  }

  takesLambda(lambda: LambdaShape | undefined): boolean {
    const { block } = this.overload;
    if (!lambda) return !block || block.optional === true;
    return block !== undefined && (block.anyArity === true || block.arity.some((count) => lambda.accepts(count)));
  }

  parameterAt(index: number): SignatureParameter {
    return this.parameters[Math.min(index, this.parameters.length - 1)];
  }
}

/** How an overload reads in a message or on the reference page. */
export function signatureText(name: string, { parameters, block }: Overload): string {
  const list = parameters.map((text) =>
    text.replace(/ (\.\.\.)?(\w+\??)$/, (_, rest, id) => ` ${rest ? '*' : ''}$${id}`),
  );
  return `${name}(${list.join(', ')})${block ? ` |…|${block.optional ? '?' : ''}` : ''}`;
}
