import { decodeText, type OnDoubt, readDocument } from '../formats/document.ts';
import { fail } from '../syntax/diagnostic.ts';
import { EMPTY_HASH, Hash } from '../values/hash.ts';
import { describeKind } from '../values/text.ts';
import type { ValuesSource } from './request.ts';

/** After comments, a Puppet hash: `=>` follows its first key. YAML would take each whole pair for a key. */
const PUPPET_HASH = /^(?:\s|#.*\n)*\{(?:\s|#.*\n)*(?:[\w-]+(?:::\w+)*|'[^'\n]*'|"[^"\n]*")\s*=>/;

/** The values in a file of Puppet source, YAML or JSON: by the name's extension, or else by content. */
export function valuesIn(bytes: Uint8Array, name: string, onDoubt?: OnDoubt): Hash | ValuesSource {
  if (!/\.(json|ya?ml)$/i.test(name)) {
    const text = decodeText(bytes, name);
    if (/\.pp$/i.test(name) || PUPPET_HASH.test(text.replaceAll('\r', ''))) return { name, text };
  }
  const values = readDocument(bytes, name, { onDoubt }) ?? EMPTY_HASH;
  return values instanceof Hash ? values : fail('bad-values', `${name} must hold a hash, not ${describeKind(values)}`);
}
