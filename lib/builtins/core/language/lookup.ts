import type { LookupSettings } from '../../../runtime/data.ts';
import type { Call, FunctionDeclaration } from '../../../runtime/declaration.ts';
import { fail } from '../../../syntax/diagnostic.ts';
import type { PuppetType } from '../../../types/index.ts';
import type { Hash } from '../../../values/hash.ts';
import { describeKind } from '../../../values/text.ts';
import type { Value } from '../../../values/value.ts';

type Names = string | readonly string[];

interface Request extends LookupSettings {
  readonly type?: PuppetType | null;
  readonly merge?: Value;
  readonly fallback?: Value;
}

function lookup(call: Call, name: Names, request: Request): Value {
  const { type, merge = null, fallback, overrides, fallbacks, classic } = request;
  const names = typeof name === 'string' ? [name] : name;
  const listed = (): string => names.map((key) => `'${key}'`).join(' or ');
  // Data holds passwords, so a mismatch names only the value's kind.
  const checked = (value: Value, what: string): Value =>
    !type || type.isInstance(value)
      ? value
      : fail(
          'type-mismatch',
          `The ${what} of ${listed()} is ${describeKind(value)} that doesn't match ${type.toText()}`,
        );
  const byDefault = (value: Value): Value => {
    for (const key of names) call.defaultUsed(key);
    return checked(value, 'default');
  };
  for (const key of names) {
    const value = overrides?.has(key) ? overrides.get(key) : call.lookup(key, merge, { overrides, fallbacks, classic });
    if (value !== undefined) return checked(value, 'value');
  }
  for (const key of names) {
    const value = fallbacks?.get(key);
    if (value !== undefined) return byDefault(value);
  }
  if (call.hasBlock) return byDefault(call.block.call1(name));
  if (fallback !== undefined) return byDefault(fallback);
  return fail(
    'key-not-found',
    `Hiera has no value for ${listed() || 'an empty list of keys'}`,
    `Add it to the data, or give ${call.name}() a default.`,
  );
}

function withOptions(call: Call, name: Names, options: Hash): Value {
  return lookup(call, name, {
    type: options.get('value_type') as PuppetType | undefined,
    merge: options.get('merge'),
    fallback: options.get('default_value'),
    overrides: (options.get('override') ?? undefined) as Hash | undefined,
    fallbacks: (options.get('default_values_hash') ?? undefined) as Hash | undefined,
  });
}

const NAME = 'Variant[String, Array[String]]';
const MERGE = 'Variant[String[1], Hash[String, Scalar]]';
const OPTIONS = [
  'Optional[value_type] => Optional[Type]',
  'Optional[default_value] => Any',
  'Optional[override] => Optional[Hash[String, Any]]',
  'Optional[default_values_hash] => Optional[Hash[String, Any]]',
  `Optional[merge] => Optional[${MERGE}]`,
].join(', ');
const DEFAULT_BLOCK = { arity: [1], optional: true };

function classic(
  name: string,
  strategy: 'first' | 'unique' | 'hash',
  summary: string,
  example: FunctionDeclaration['example'],
): FunctionDeclaration {
  const ask = (call: Call, key: string, fallback: Value | undefined, level: Value = null): Value => {
    const paths = [level].flat().filter((path) => typeof path === 'string');
    return lookup(call, key, { merge: strategy, fallback, classic: { paths } });
  };
  return {
    name,
    summary,
    example,
    overloads: [
      { parameters: ['String key', 'Any default?', 'Any level?'], returns: 'Any', body: ask },
      {
        parameters: ['String key', 'Any level?'],
        block: { arity: [1] },
        returns: 'Any',
        body: (call, key: string, level?: Value) => ask(call, key, undefined, level),
      },
    ],
  };
}

export const LOOKUP_FUNCTIONS: readonly FunctionDeclaration[] = [
  {
    name: 'lookup',
    summary: "Gives a key's value from Hiera, or a default.",
    example: ["lookup('site::port', Integer, 'first', 8080)", '8080'],
    overloads: [
      {
        parameters: [`${NAME} name`, 'Type type?', `${MERGE} merge?`],
        returns: 'Any',
        body: (call, name: Names, type?: PuppetType, merge?: Value) => lookup(call, name, { type, merge }),
      },
      {
        parameters: [`${NAME} name`, 'Type type?', `${MERGE} merge?`],
        block: { arity: [1] },
        returns: 'Any',
        body: (call, name: Names, type?: PuppetType, merge?: Value) => lookup(call, name, { type, merge }),
      },
      {
        parameters: [`${NAME} name`, 'Optional[Type] type', `Optional[${MERGE}] merge`, 'Any default'],
        returns: 'Any',
        body: (call, name: Names, type: PuppetType | null, merge: Value, fallback: Value) =>
          lookup(call, name, { type, merge, fallback }),
      },
      {
        parameters: [`Struct[{name => ${NAME}, ${OPTIONS}}] options`],
        block: DEFAULT_BLOCK,
        returns: 'Any',
        body: (call, options: Hash) => withOptions(call, options.get('name') as Names, options),
      },
      {
        parameters: [`${NAME} name`, `Struct[{${OPTIONS}}] options`],
        block: DEFAULT_BLOCK,
        returns: 'Any',
        body: withOptions,
      },
    ],
  },
  classic('hiera', 'first', "The old way to look up a key's first value.", ["hiera('site::port', 8080)", '8080']),
  classic('hiera_array', 'unique', "The old way to look up a key with a 'unique' merge.", [
    "hiera_array('site::ports', [80])",
    '[80]',
  ]),
  classic('hiera_hash', 'hash', "The old way to look up a key with a 'hash' merge.", [
    "hiera_hash('site::users', {})",
    '{}',
  ]),
];
