import { decodeText } from '../../formats/decode.ts';
import { readJson } from '../../formats/json/read.ts';
import { type OnDoubt, readYaml, type YamlDialect } from '../../formats/yaml/read.ts';
import { type Diagnostic, EppError } from '../../syntax/diagnostic.ts';
import { EMPTY_HASH, Hash } from '../../values/hash.ts';
import type { Value } from '../../values/value.ts';
import { findCiphertext, hideCiphertext } from './ciphertext.ts';
import { copyOf } from './copy.ts';
import { type Flaw, flawOf, SYMBOL } from './flaws.ts';
import { needsInterpolation } from './interpolation.ts';
import { type Refuse, refuser } from './position.ts';

export interface Entry {
  readonly value: Value;
  readonly needsInterpolation: boolean;
  readonly hasCiphertext: boolean;
  /** It fails only the look-ups that reach this entry. */
  readonly flaw: Flaw | undefined;
}

export interface DataFile {
  readonly path: string;
  readonly entries: ReadonlyMap<Value, Entry>;
  /** False for a YAML file that holds something other than a Hash. */
  readonly isHash: boolean;
  /** Warnings of what the YAML holds but Puppet drops. */
  readonly doubts: readonly Diagnostic[];
  readonly refuse: Refuse;
}

export function isKnownBackend(backend: string): boolean {
  return backend === 'yaml_data' || backend === 'json_data' || backend === 'eyaml_lookup_key';
}

export const NOT_A_HASH = 'A data file must hold a Hash of keys and values';

const HIERA_YAML: YamlDialect = { symbol: SYMBOL, alias: copyOf };

export function readDataFile(path: string, bytes: Uint8Array, backend: string): DataFile {
  const refuse: Refuse = refuser(path, bytes, 'invalid-hiera-data');
  const doubts: Diagnostic[] = [];
  const note: OnDoubt = (doubt) => doubts.push({ ...doubt.toDiagnostic(), severity: 'warning' });
  const document = isKnownBackend(backend) ? parse(path, bytes, backend === 'json_data', note) : guess(path, bytes);
  if (backend === 'json_data' && !(document instanceof Hash)) refuse([], NOT_A_HASH);
  const mayBeEncrypted = backend !== 'yaml_data' && backend !== 'json_data';
  const entries = new Map<Value, Entry>();
  for (const [key, given] of (document instanceof Hash ? document : EMPTY_HASH).entries()) {
    const value = mayBeEncrypted ? hideCiphertext(given, path) : given;
    const hasCiphertext = mayBeEncrypted && findCiphertext(value) !== undefined;
    entries.set(key, { value, needsInterpolation: needsInterpolation(value), hasCiphertext, flaw: flawOf(given) });
  }
  return { path, entries, isHash: document instanceof Hash || !document, doubts, refuse };
}

function parse(path: string, bytes: Uint8Array, isJson: boolean, onDoubt?: OnDoubt): Value {
  const text = decodeText(bytes, path);
  return isJson ? readJson(text, path) : readYaml(text, path, onDoubt, HIERA_YAML);
}

/** An unknown backend's file may be in any format. The look-up warns about the level whatever is found here. */
function guess(path: string, bytes: Uint8Array): Value {
  if (!/\.(e?ya?ml|json)$/.test(path)) return null;
  try {
    const document = parse(path, bytes, path.endsWith('.json'));
    return document instanceof Hash ? document : null;
  } catch (error) {
    if (error instanceof EppError) return null;
    throw error;
  }
}
