// The templates behind a file, with what each was given.
import { posix } from 'node:path';
import { convertToString } from '../../formats/string/convert.ts';
import type { TemplateUse } from '../../runtime/template-use.ts';
import type { ExposedSecrets } from '../../values/exposed-secrets.ts';
import { Hash } from '../../values/hash.ts';
import { Sensitive } from '../../values/sensitive.ts';
import { joinTexts, toText } from '../../values/text.ts';
import { isList, type Value } from '../../values/value.ts';
import { type EditedCode, isEditable } from './edited-code.ts';

export interface ShownValue {
  readonly name: string;
  /** In Puppet's notation. */
  readonly text: string;
  /** The page shows `text` only on request. */
  readonly sensitive: boolean;
}

export interface ShownCall {
  /** As `manifests/site.pp:3`. */
  readonly place: string;
  readonly passed: readonly ShownValue[];
  readonly read: readonly ShownValue[];
}

export interface UsedTemplate {
  readonly name: string;
  readonly isEditable: boolean;
  readonly calls: readonly ShownCall[];
}

const LONGEST_LINE = 60;
const LONGEST_VALUE = 20_000;

/** Where the file is a secret, any value may be what makes it one. Call it within a budget. */
export function usedTemplates(
  uses: readonly TemplateUse[],
  code: EditedCode,
  secrets: ExposedSecrets | undefined,
  isSecretFile: boolean,
): UsedTemplate[] {
  const shown = ([name, value]: readonly [Value, Value]): ShownValue => {
    const text = notation(value, '');
    return {
      name: toText(name),
      text: text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text,
      sensitive: isSecretFile || holdsSensitive(value) || secrets?.mayBeAmong(value) === true,
    };
  };
  const found = new Map<string, ShownCall[]>();
  for (const { name: given, place, values, variables } of uses) {
    const name = code.nameOf(posix.normalize(given));
    const calls = found.get(name) ?? [];
    found.set(name, calls);
    calls.push({
      place: `${code.nameOf(place.source.name)}:${place.source.position(place.offset).line}`,
      passed: values?.entries().map(shown) ?? [],
      read: [...variables].map(shown),
    });
  }
  return Array.from(found, ([name, calls]) => ({ name, isEditable: isEditable(name), calls }));
}

function holdsSensitive(value: Value): boolean {
  if (value instanceof Hash) return value.entries().some((entry) => entry.some(holdsSensitive));
  return isList(value) ? value.some(holdsSensitive) : value instanceof Sensitive;
}

function notation(value: Value, indent: string): string {
  if (value instanceof Sensitive) return `Sensitive(${notation(value.unwrap(), indent)})`;
  if (!isList(value) && !(value instanceof Hash)) return convertToString(value, '%p');
  const inner = `${indent}  `;
  const [open, close] = isList(value) ? '[]' : '{}';
  const items = isList(value)
    ? value.map((item) => notation(item, inner))
    : value.entries().map(([key, item]) => `${notation(key, inner)} => ${notation(item, inner)}`);
  const line = joinTexts(items, (item) => item, ', ');
  if (line.length <= LONGEST_LINE) return `${open}${line}${close}`;
  return `${open}\n${joinTexts(items, (item) => `${inner}${item},\n`, '')}${indent}${close}`;
}
