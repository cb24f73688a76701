import { EppError } from '../syntax/diagnostic.ts';
import type { Value } from '../values/value.ts';
import { decodeText } from './decode.ts';
import { readJson, readJsonLazily } from './json/read.ts';
import { type OnDoubt, readYaml, readYamlDocuments, refuseDoubt } from './yaml/read.ts';

export { decodeText, type OnDoubt };

/** Ruby's JSON allows comments. */
const JSON_COMMENTS = /^(?:\s*(?:\/\/.*[\r\n]|\/\*[\s\S]*?\*\/))+/;

interface Options {
  readonly lazily?: boolean;
  /** By default, YAML of which a part would be lost is refused. */
  readonly onDoubt?: OnDoubt;
}

/** Reads a file of values or settings: JSON or YAML by the name's extension, or else by content. */
export function readDocument(bytes: Uint8Array, name: string, { lazily, onDoubt = refuseDoubt }: Options = {}): Value {
  return read(bytes, name, lazily, (text) => [readYaml(text, name, onDoubt)])[0];
}

/** The same, for a file of facts or jobs, where each YAML document that is not empty counts. */
export function readDocuments(
  bytes: Uint8Array,
  name: string,
  { lazily, onDoubt = refuseDoubt }: Options = {},
): Value[] {
  return read(bytes, name, lazily, (text) => readYamlDocuments(text, name, onDoubt));
}

/** By content, JSON comes first, since YAML reads some of it differently: `1e3` is a String there. */
function read(bytes: Uint8Array, name: string, lazily = false, asYaml: (text: string) => Value[]): Value[] {
  const text = decodeText(bytes, name);
  if (/\.json$/i.test(name)) return [lazily ? readJsonLazily(text, name, bytes) : readJson(text, name)];
  if (/\.ya?ml$/i.test(name)) return asYaml(text);
  const content = text.replace(JSON_COMMENTS, '');
  if (!/^\s*[[{]/.test(content)) return asYaml(text);
  try {
    return [readJson(text, name)];
  } catch (error) {
    if (!(error instanceof EppError) || error.code !== 'invalid-json') throw error;
    // A quoted first key means broken JSON, which YAML could take for something that the writer never meant.
    if (/^[\s[]*\{\s*"/.test(content)) throw error;
    return asYaml(text);
  }
}
