import type { Call, FunctionDeclaration } from '../../../runtime/declaration.ts';
import { fail } from '../../../syntax/diagnostic.ts';
import { inferType } from '../../../types/index.ts';
import { parseDottedPath } from '../../../values/dotted-path.ts';
import { ErrorValue } from '../../../values/error.ts';
import { Hash } from '../../../values/hash.ts';
import { isInteger } from '../../../values/numbers.ts';
import { describeKind } from '../../../values/text.ts';
import { isList, type List, type Value } from '../../../values/value.ts';

/** Why the step at `index` can't be taken from `value`. The lambda of `get` receives it. */
function pathError(value: Value, path: List, index: number): ErrorValue {
  const step = `Step ${index + 1} of the path`;
  if (isList(value)) {
    const message = `${step} is ${describeKind(path[index])}, but an Array needs an Integer`;
    const details = Hash.of({ walked_path: path.slice(0, index + 1), index_type: inferType(path[index]) });
    return new ErrorValue(message, 'SLICE_ERROR', details, 'EXPECTED_INTEGER_INDEX');
  }
  const message = `${step} leads into ${describeKind(value)}, which is neither an Array nor a Hash`;
  const details = Hash.of({ walked_path: path.slice(0, index), value_type: inferType(value) });
  return new ErrorValue(message, 'SLICE_ERROR', details, 'EXPECTED_COLLECTION');
}

function follow(data: Value, path: List, fallback: Value, onError: (error: ErrorValue) => Value): Value {
  let value = data;
  for (let index = 0; index < path.length; index++) {
    const key = path[index];
    if (value === null || key === null) return fallback;
    if (value instanceof Hash) value = value.get(key) ?? null;
    else if (isList(value) && isInteger(key)) value = value.at(Number(key)) ?? null;
    else return onError(pathError(value, path, index));
  }
  return value ?? fallback;
}

function refuse({ message }: ErrorValue): never {
  return fail('wrong-path', message);
}

function get(call: Call, data: Value, path: string, fallback: Value = null): Value {
  if (data === null) return fallback;
  if (path === '') return data;
  const keys = parseDottedPath(path);
  if (!isList(data) && !(data instanceof Hash)) {
    fail('wrong-path', `${call.name}() can follow a path into an Array or a Hash, but not into ${describeKind(data)}`);
  }
  return follow(data, keys, fallback, call.hasBlock ? (error) => call.block.call1(error) : refuse);
}

function getvar(call: Call, path: string, fallback: Value = null): Value {
  const parts = /^((?:::)?(?:[a-z]\w*::)*[a-z_]\w*)(?:\.(.*))?$/s.exec(path);
  if (!parts) {
    fail('wrong-path', "getvar() needs a variable's name, then any steps after dots", "Leave out the '$': 'facts.os'.");
  }
  return get(call, call.variable(parts[1]) ?? null, parts[2] ?? '', fallback);
}

const ERROR_BLOCK = { arity: [1], optional: true };

export const NAVIGATION_FUNCTIONS: readonly FunctionDeclaration[] = [
  {
    name: 'dig',
    summary: 'Follows keys and indexes into nested data, and gives undef where one is missing.',
    example: ["{'ports' => [80, 443]}.dig('ports', 1)", '443'],
    overloads: [
      {
        parameters: ['Optional[Collection] data', 'Any ...path'],
        returns: 'Any',
        body: (_call, data: Value, ...path: Value[]) => follow(data, path, null, refuse),
      },
    ],
  },
  {
    name: 'get',
    summary: 'Follows a dotted path into nested data, and gives a default where it finds nothing.',
    example: ["{'ports' => [80, 443]}.get('ports.2', 8080)", '8080'],
    overloads: [
      { parameters: ['Any data', 'String path', 'Any default?'], block: ERROR_BLOCK, returns: 'Any', body: get },
    ],
  },
  {
    name: 'getvar',
    summary: 'Follows a dotted path from a variable, which need not exist.',
    example: ["getvar('facts.site.rack', 'none')", "'none'"],
    overloads: [{ parameters: ['String path', 'Any default?'], block: ERROR_BLOCK, returns: 'Any', body: getvar }],
  },
];
