import type { Call } from '../../../runtime/declaration.ts';
import { fail } from '../../../syntax/diagnostic.ts';
import { Hash } from '../../../values/hash.ts';
import { describeKind } from '../../../values/text.ts';
import type { List, Value } from '../../../values/value.ts';

/** Makes values of one type for `new`. */
export interface Constructor {
  /** The first is required, and the rest are optional. */
  readonly parameters: readonly string[];
  /** Not even the first is required. */
  readonly allOptional?: boolean;
  /** The arguments may also come by name, in one Hash. */
  readonly byName?: boolean;
  readonly make: (args: List, call: Call) => Value;
}

export function cannotConvert(value: Value, target: string, hint?: string): never {
  const subject = typeof value === 'string' ? 'this String' : describeKind(value);
  return fail('bad-conversion', `Cannot convert ${subject} to ${target}`, hint);
}

export function badArgument(name: string, wanted: string): never {
  return fail('bad-conversion', `The argument '${name}' of a conversion must be ${wanted}`);
}

export function filledText(name: string, value: Value | undefined): string {
  return typeof value === 'string' && value !== '' ? value : badArgument(name, 'a String that is not empty');
}

/** An optional Boolean argument. */
export function flag(name: string, value: Value | undefined): boolean {
  if (value === undefined) return false;
  return typeof value === 'boolean' ? value : badArgument(name, 'true or false');
}

/** The arguments in the order of the constructor's parameters, with holes for those not given by name. */
export function positionalArguments(typeName: string, maker: Constructor, args: List): List {
  const { parameters, byName } = maker;
  const least = maker.allOptional ? 0 : 1;
  const [first] = args;
  if (byName && args.length === 1 && first instanceof Hash && first.has(parameters[0])) {
    const ordered: Value[] = [];
    for (const [name, value] of first.entries()) {
      const index = typeof name === 'string' ? parameters.indexOf(name) : -1;
      if (index < 0) fail('bad-conversion', `${typeName}() takes only the names ${parameters.join(', ')}`);
      if (value !== null || index === 0) ordered[index] = value;
    }
    return ordered;
  }
  if (args.length >= least && args.length <= parameters.length) return args;
  const count = parameters.length === 1 ? '1 argument' : `${least} to ${parameters.length} arguments`;
  return fail(
    'bad-conversion',
    `${typeName}() takes ${count} (${parameters.join(', ')}), but was given ${args.length}`,
  );
}
