import type { Call, FunctionDeclaration } from '../../../runtime/declaration.ts';
import { fail } from '../../../syntax/diagnostic.ts';
import { canonicalName } from '../../../syntax/names.ts';
import { ClassType } from '../../../types/index.ts';
import { describeKind } from '../../../values/text.ts';
import { isList, type List, type Value } from '../../../values/value.ts';

function classNames(value: Value): string[] {
  if (isList(value)) return value.flatMap(classNames);
  const name = value instanceof ClassType ? value.className : value;
  if (typeof name === 'string' && name !== '') return [name];
  return fail('bad-class-name', `A class is named by a String that isn't empty, not ${describeKind(value)}`);
}

function include(call: Call, ...classes: Value[]): List {
  const names = classNames(classes);
  const called = canonicalName(call.name);
  const relation = called === 'contain' || called === 'require' ? called : undefined;
  call.catalog.include(names.map(canonicalName), call.origin, relation);
  return names.map((name) => new ClassType(name));
}

function includeListed(call: Call, key: string, ...fallback: Value[]): Value {
  const listed = call.callFunction('hiera_array', [key, ...fallback], call.hasBlock ? call.block : undefined);
  if (listed === null) fail('key-not-found', `Hiera lists no classes under '${key}'`, 'Give [] as the default.');
  return isList(listed) && listed.length === 0 ? null : include(call, listed);
}

export const CLASS_FUNCTIONS: readonly FunctionDeclaration[] = [
  {
    name: 'include',
    aliases: ['contain', 'require'],
    summary:
      'Declares classes, once each. `contain` also contains them in the caller, and `require` also orders them ' +
      'before it.',
    example: ["include('estate::params')", '[Class[estate::params]]'],
    overloads: [{ parameters: ['Any class', 'Any ...more'], returns: 'Array[Type[Class]]', body: include }],
  },
  {
    name: 'hiera_include',
    summary: 'Includes the classes that a Hiera key lists, at every level of the hierarchy.',
    example: ["hiera_include('classes', 'estate::params')", '[Class[estate::params]]'],
    overloads: [
      {
        parameters: ['String key', 'Any default?'],
        block: { arity: [1], optional: true },
        returns: 'Optional[Array[Type[Class]]]',
        body: includeListed,
      },
    ],
  },
];
