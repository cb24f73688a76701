import { EppError } from '../syntax/diagnostic.ts';
import type { Value } from '../values/value.ts';
import { decodeText } from './decode.ts';
import { readJson, readJsonLazily } from './json/read.ts';
import { readYaml } from './yaml/read.ts';

export { decodeText };

/** Reads a file of facts, values or Hiera data: JSON or YAML by the name's extension, or else by content. */
export function readDocument(bytes: Uint8Array, name: string, { lazily = false } = {}): Value {
  const text = decodeText(bytes, name);
  if (/\.json$/i.test(name)) return lazily ? readJsonLazily(text, name, bytes) : readJson(text, name);
  if (/\.ya?ml$/i.test(name) || !/^\s*[[{]/.test(text)) return readYaml(text, name);
  return readBracketed(text, name);
}

/** JSON comes first, since YAML reads some of it differently: `1e3` is a String there. */
function readBracketed(text: string, name: string): Value {
  try {
    return readJson(text, name);
  } catch (error) {
    if (!(error instanceof EppError) || error.code !== 'invalid-json') throw error;
    // A quoted first key means broken JSON, which YAML could take for something that the writer never meant.
    if (/^[\s[]*\{\s*"/.test(text)) throw error;
    return readYaml(text, name);
  }
}
