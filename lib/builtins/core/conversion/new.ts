import type { Call, FunctionDeclaration, Overload } from '../../../runtime/declaration.ts';
import { fail } from '../../../syntax/diagnostic.ts';
import { describeMismatch, InitType, NotUndefType, OptionalType, PuppetType, unalias } from '../../../types/index.ts';
import { isList, type List, type Value } from '../../../values/value.ts';
import { type Constructor, positionalArguments } from './arguments.ts';
import { BINARY_CONSTRUCTOR } from './binary.ts';
import { COLLECTION_CONSTRUCTORS } from './collections.ts';
import { OBJECT_CONSTRUCTORS } from './objects.ts';
import { SCALAR_CONSTRUCTORS } from './scalars.ts';
import { TIME_CONSTRUCTORS } from './time.ts';
import { URI_CONSTRUCTOR } from './uri.ts';
import { VERSION_CONSTRUCTORS } from './versions.ts';

/** By type name. */
const CONSTRUCTORS: Readonly<Record<string, Constructor | undefined>> = {
  ...SCALAR_CONSTRUCTORS,
  ...COLLECTION_CONSTRUCTORS,
  ...TIME_CONSTRUCTORS,
  ...VERSION_CONSTRUCTORS,
  ...OBJECT_CONSTRUCTORS,
  Binary: BINARY_CONSTRUCTOR,
  URI: URI_CONSTRUCTOR,
};

function construct(call: Call, wanted: PuppetType, args: List): Value {
  const type = unalias(wanted);
  if (type instanceof InitType) return initialize(call, type, args);
  if (args.length === 1 && type.isInstance(args[0])) return args[0];
  const made = make(call, type, args);
  return type.isInstance(made) ? made : fail('type-mismatch', `The converted value ${describeMismatch(wanted, made)}`);
}

function make(call: Call, type: PuppetType, args: List): Value {
  if ((type instanceof OptionalType || type instanceof NotUndefType) && type.type)
    return construct(call, type.type, args);
  const maker = CONSTRUCTORS[type.name] ?? cannotMake(type);
  return maker.make(positionalArguments(type.name, maker, args), call);
}

/** `Init[T, extra...]` makes a T from one value and the extra arguments, or from an array of all its arguments. */
function initialize(call: Call, init: InitType, args: List): Value {
  const [target, ...extra] = init.parameters();
  if (!(target instanceof PuppetType)) return cannotMake(init);
  const [first] = args;
  const takesArrays = ['Array', 'Tuple', 'Hash', 'Struct', 'String', 'Sensitive'].includes(unalias(target).name);
  const spread = args.length === 1 && extra.length === 0 && isList(first) && !takesArrays;
  return construct(call, target, spread ? first : [...args, ...extra]);
}

function cannotMake(type: PuppetType): never {
  const hint = `Values can be converted to ${Object.keys(CONSTRUCTORS).join(', ')}`;
  return fail('bad-conversion', `The type ${type.name} cannot make new values`, hint);
}

function convert(call: Call, type: PuppetType, args: List): Value {
  const made = construct(call, type, args);
  return call.hasBlock ? call.block.call1(made) : made;
}

const OPTIONAL_LAMBDA: Overload['block'] = { arity: [1], optional: true };

export const NEW_FUNCTIONS: readonly FunctionDeclaration[] = [
  {
    name: 'new',
    summary: 'Makes a value of a type from the arguments; `Integer($x)` is short for `Integer.new($x)`.',
    example: ["Integer.new('0x1F')", '31'],
    overloads: [
      {
        parameters: ['Type type', 'Any ...arguments'],
        block: OPTIONAL_LAMBDA,
        returns: 'Any',
        // Puppet skips the lambda when there is nothing to convert.
        body: (call, type: PuppetType, ...args: Value[]) =>
          args.length === 1 && !(unalias(type) instanceof InitType) && type.isInstance(args[0])
            ? args[0]
            : convert(call, type, args),
      },
    ],
  },
  {
    name: 'convert_to',
    summary: 'Converts a value to a type, as `new` does, and passes the result to the lambda if there is one.',
    example: ["'ab'.convert_to(Array)", "['a', 'b']"],
    overloads: [
      {
        parameters: ['Any value', 'Type type', 'Any ...arguments'],
        block: OPTIONAL_LAMBDA,
        returns: 'Any',
        body: (call, value: Value, type: PuppetType, ...args: Value[]) => convert(call, type, [value, ...args]),
      },
    ],
  },
];
