import { interned } from '../values/remembered.ts';
import { AGENT_PARAMETERS, BUILT_IN_PARAMETERS } from './built-in-parameters.ts';
import type { NativeType } from './native-type.ts';

/** The parameters that every resource takes, whatever its type. */
export const METAPARAMETERS: ReadonlySet<string> = new Set(
  'alias audit before loglevel noop notify require schedule stage subscribe tag'.split(' '),
);

/** How a type tells one of its resources from another. */
type Identity = Omit<NativeType, 'parameters'>;

function namedBy(namevar: string): Identity {
  return {
    namevars: [namevar],
    isomorphic: true,
    parseTitle: (title) => new Map([[namevar, title]]),
  };
}

/** The types that have more to their identity than a `name`, which the title supplies. */
const IDENTITIES: Readonly<Record<string, Identity>> = {
  exec: { ...namedBy('command'), isomorphic: false },
  file: { ...namedBy('path'), parseTitle: parseFileTitle },
  package: { ...namedBy('name'), namevars: ['command', 'name', 'provider'] },
  sshkey: { namevars: ['name', 'type'], isomorphic: true, parseTitle: parseSshKeyTitle },
  tidy: { ...namedBy('path'), isomorphic: false },
  zpool: namedBy('pool'),
};

/** Trailing slashes are no part of a path, but a root such as `/` or `C:/` keeps one. */
function parseFileTitle(title: string): ReadonlyMap<string, string> | undefined {
  if (title === '') return undefined;
  let end = title.length;
  while (title[end - 1] === '/') end--;
  const isRoot = end === 0 || (end > 1 && title[end - 1] === ':');
  return new Map([['path', title.slice(0, isRoot ? end + 1 : end)]]);
}

/** The title is `name@type`, or a name alone. Of several lines, the first with an `@` counts. */
function parseSshKeyTitle(title: string): ReadonlyMap<string, string> | undefined {
  if (title === '') return undefined;
  const line = title.split('\n').find((text) => text.includes('@'));
  if (line === undefined) return new Map([['name', title]]);
  const at = line.indexOf('@');
  return new Map([
    ['name', line.slice(0, at)],
    ['type', line.slice(at + 1)],
  ]);
}

const built = new Map<string, NativeType>();

function typeIn(table: Readonly<Record<string, string>>, name: string): NativeType | undefined {
  if (!Object.hasOwn(table, name)) return undefined;
  let type = built.get(name);
  if (type === undefined) {
    const parameters = new Set(['name', ...(table[name]?.match(/\S+/g) ?? [])].map(interned));
    type = { parameters, ...(IDENTITIES[name] ?? namedBy('name')) };
    built.set(name, type);
  }
  return type;
}

/** One of Puppet's own types, by its name in lower case. */
export function builtInResourceType(name: string): NativeType | undefined {
  return typeIn(BUILT_IN_PARAMETERS, name);
}

/** One of the types that are installed with an agent, by its name in lower case. */
export function agentResourceType(name: string): NativeType | undefined {
  return typeIn(AGENT_PARAMETERS, name);
}
