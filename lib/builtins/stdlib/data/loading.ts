import { LRUCache } from 'lru-cache';
import { decodeText } from '../../../formats/decode.ts';
import { readJson } from '../../../formats/json/read.ts';
import type { Call, FunctionDeclaration, ModuleFiles, Overload } from '../../../runtime/declaration.ts';
import { fail } from '../../../syntax/diagnostic.ts';
import { wholeCopy } from '../../../values/copy.ts';
import { Hash } from '../../../values/hash.ts';
import { describeKind } from '../../../values/text.ts';
import { isTruthy, type Value } from '../../../values/value.ts';
import { dataOr, type Reader, readSafeYaml } from './parsing.ts';

const PARSED_BYTES = 4 * 2 ** 20;

export const LOADING_FUNCTIONS: readonly FunctionDeclaration[] = [
  {
    name: 'loadjson',
    summary: 'Reads the JSON file at an absolute path, giving the default if it is missing or invalid.',
    example: ["loadjson('/etc/app/missing.json', {})", '{}'],
    legacyArguments: true,
    overloads: [loadingWith(readJson)],
  },
  {
    name: 'loadyaml',
    summary: 'Reads the YAML file at an absolute path, giving the default if it is missing or invalid.',
    example: ["loadyaml('/etc/app/missing.yaml', {})", '{}'],
    legacyArguments: true,
    overloads: [loadingWith(readSafeYaml)],
  },
  {
    name: 'load_module_metadata',
    summary: "Reads a module's metadata.json, optionally giving an empty hash if it has none.",
    example: ["load_module_metadata('demo', true)", '{}'],
    legacyArguments: true,
    overloads: [{ parameters: ['String module', 'Any allow_missing?'], returns: 'Any', body: loadMetadata }],
  },
  {
    name: 'get_module_path',
    summary: "Gives the path of a module's folder.",
    example: ["get_module_path('demo').split('/')[-1]", "'demo'"],
    legacyArguments: true,
    overloads: [{ parameters: ['String module'], returns: 'String', body: moduleFolder }],
  },
];

/** Gives the data in a file that was just read. */
type Parse = (bytes: Uint8Array, path: string, files: ModuleFiles) => Value;

/** Every node loads the same few files. Each environment has its own cache, since it has its own limits. */
function parsingOnce(read: Reader): Parse {
  const caches = new WeakMap<ModuleFiles, LRUCache<string, { bytes: Uint8Array; data: Value }>>();
  return (bytes, path, files) => {
    const cache = caches.get(files) ?? new LRUCache({ maxSize: PARSED_BYTES });
    caches.set(files, cache);
    let parsed = cache.get(path);
    if (!parsed || Buffer.compare(parsed.bytes, bytes) !== 0) {
      parsed = { bytes, data: read(decodeText(bytes, path), path) };
      cache.set(path, parsed, { size: bytes.length + path.length });
    }
    return wholeCopy(parsed.data);
  };
}

function loadingWith(read: Reader): Overload {
  const parse = parsingOnce(read);
  return {
    parameters: ['Any path', 'Any default?', 'Any ...ignored'],
    returns: 'Any',
    body: (call: Call, path: Value, fallback: Value = null) => dataOr(fallback, () => load(call, path, parse)),
  };
}

function load(call: Call, path: Value, parse: Parse): Value {
  if (typeof path !== 'string')
    return fail('wrong-arguments', `${call.name}() takes a path, not ${describeKind(path)}`);
  if (/^https?:\/\//.test(path)) {
    fail(
      'unsupported',
      `${call.name}() does not fetch URLs`,
      'Keep the file in a module, or pass its data as a value.',
    );
  }
  // Unlike `file`, these functions don't take `module/name` for a file in a module.
  const found = path.startsWith('/') ? call.files.find('files', path) : undefined;
  if (found === undefined) {
    call.log('warning', `${call.name}() found no file that it may read at '${path}'`, 'missing-data-file');
    return null;
  }
  const bytes =
    call.files.read(found) ?? fail('wrong-arguments', `${call.name}() reads a file, but '${path}' is a folder`);
  return parse(bytes, path, call.files);
}

function loadMetadata(call: Call, module: string, allowMissing: Value = false): Value {
  const path = `${moduleFolder(call, module)}/metadata.json`;
  const bytes = call.files.read(path);
  if (bytes) return readJson(decodeText(bytes, path), path);
  if (isTruthy(allowMissing)) return new Hash();
  return fail(
    'file-not-found',
    `The module '${module}' has no metadata.json`,
    'Pass true to get an empty hash instead.',
  );
}

function moduleFolder(call: Call, module: string): string {
  return call.files.folderOf(module) ?? fail('file-not-found', `There is no module '${module}' on the module path`);
}
