import { LexicalScope } from '../../runtime/compile/context.ts';
import type { Call } from '../../runtime/declaration.ts';
import { Frame } from '../../runtime/frame.ts';
import { findFunction, Invocation } from '../../runtime/invocation.ts';
import type { Render } from '../../runtime/render.ts';
import { EppError, fail } from '../../syntax/diagnostic.ts';
import { Source } from '../../syntax/source.ts';
import { Sensitive } from '../../values/sensitive.ts';
import { describeKind } from '../../values/text.ts';
import { isList, type Value } from '../../values/value.ts';

/** Applies `convert_to`: a type's name, or a list of that and more arguments for `new`. */
export function convert(key: string, value: Value, conversion: Value, render: Render): Value {
  if (conversion === 'Sensitive') return value instanceof Sensitive ? value : new Sensitive(value);
  const [name, ...rest] = isList(conversion) ? conversion : [conversion];
  if (typeof name !== 'string') fail('invalid-hiera-data', `The convert_to of '${key}' must name a type`);
  const call = callOfNew(render);
  const type = call.parseType(name);
  try {
    return findFunction(render.code, 'new').apply(call, [type, value, ...rest], render);
  } catch (error) {
    if (!(error instanceof EppError) || error.code === 'limit') throw error;
    // The constructor's own message may quote the value.
    return fail('bad-conversion', `The value of '${key}' is ${describeKind(value)} that can't be converted to ${name}`);
  }
}

/** No code makes this call, so it has an empty place and sees only the top scope. */
function callOfNew(render: Render): Call {
  const place = { source: new Source('convert_to', ''), offset: 0 };
  return new Invocation(
    new Frame(render, render.top, 0),
    { name: 'new', place, scope: new LexicalScope(undefined) },
    undefined,
  );
}
