import type { Code } from '../../runtime/code.ts';
import type { Call } from '../../runtime/declaration.ts';
import { findFunction } from '../../runtime/invocation.ts';
import { parseType } from '../../runtime/literal-types.ts';
import type { Render } from '../../runtime/render.ts';
import { EppError, fail } from '../../syntax/diagnostic.ts';
import { Sensitive } from '../../values/sensitive.ts';
import { describeKind } from '../../values/text.ts';
import { isList, type Value } from '../../values/value.ts';

/** Applies `convert_to`: a type's name, or a list of that and more arguments for `new`. */
export function convert(key: string, value: Value, conversion: Value, render: Render): Value {
  if (conversion === 'Sensitive') return value instanceof Sensitive ? value : new Sensitive(value);
  const [name, ...rest] = isList(conversion) ? conversion : [conversion];
  if (typeof name !== 'string') fail('invalid-hiera-data', `The convert_to of '${key}' must name a type`);
  const call = constructorCall(render.code);
  const type = call.parseType(name);
  try {
    return findFunction(render.code, 'new').apply(call as Call, [type, value, ...rest], render);
  } catch (error) {
    if (!(error instanceof EppError) || error.code === 'limit') throw error;
    // The constructor's own message may quote the value.
    return fail('bad-conversion', `The value of '${key}' is ${describeKind(value)} that can't be converted to ${name}`);
  }
}

/** There is no call site here, and `new` needs no more of one than this. */
function constructorCall(code: Code): Pick<Call, 'name' | 'hasBlock' | 'parseType'> {
  return { name: 'new', hasBlock: false, parseType: (text) => parseType(text, (name) => code.type(name)) };
}
