import ignore from 'ignore';
import { decodeText } from '../formats/decode.ts';
import { readYaml, refuseDoubt } from '../formats/yaml/read.ts';
import { EppError } from '../syntax/diagnostic.ts';
import { didYouMean } from '../syntax/suggest.ts';
import { Hash } from '../values/hash.ts';
import { isList } from '../values/value.ts';
import { RULES } from './rules.ts';

export const PROJECT_FILE = '.epp-lint.yaml';
const VERSION = 1;
const KEYS = ['version', 'disable', 'ignore'];

/** What a project file says. */
export interface LintConfig {
  /** The codes of the rules that are off. */
  readonly disabled: readonly string[];
  /** `path` is below the project file's folder and relative to it, with `/` between its parts. */
  ignores(path: string): boolean;
}

/** What is wrong with a list of rules' codes, if anything. A misspelt code would leave its rule on without a word. */
export function faultInCodes(codes: readonly string[]): { message: string; hint: string } | undefined {
  const known = RULES.map(({ code }) => code);
  const unknown = codes.find((code) => !known.includes(code));
  if (unknown === undefined) return undefined;
  return {
    message: `There is no lint rule '${unknown}'`,
    hint: didYouMean(unknown, known) ?? `The rules are ${known.toSorted().join(', ')}.`,
  };
}

export function readConfig(bytes: Uint8Array, file: string): LintConfig {
  function refuse(message: string, hint?: string): never {
    throw new EppError('bad-lint-config', `${file}: ${message}`, { hint });
  }

  const document = readYaml(decodeText(bytes, file), file, refuseDoubt);
  if (document === null) return { disabled: [], ignores: () => false };
  if (!(document instanceof Hash)) refuse('It must hold a mapping', `The keys are ${KEYS.join(', ')}.`);

  const version = document.get('version') ?? VERSION;
  if (typeof version === 'number' && version > VERSION) {
    refuse(`It has version ${version}, but this eppic reads version ${VERSION}`, 'Upgrade eppic.');
  }
  if (version !== VERSION) refuse(`'version' must be ${VERSION}`);
  for (const key of document.keys()) {
    if (typeof key !== 'string') refuse('A key must be a string', `The keys are ${KEYS.join(', ')}.`);
    if (!KEYS.includes(key))
      refuse(`There is no key '${key}'`, didYouMean(key, KEYS) ?? `The keys are ${KEYS.join(', ')}.`);
  }

  const strings = (key: string): readonly string[] => {
    const list = document.get(key) ?? [];
    if (isList(list) && list.every((item) => typeof item === 'string')) return list;
    return refuse(`'${key}' must be a list of strings`, `Write ${key}: ['one', 'another'].`);
  };
  const disabled = strings('disable');
  const fault = faultInCodes(disabled);
  if (fault) refuse(fault.message, fault.hint);
  const patterns = ignore({ ignorecase: false }).add(strings('ignore'));
  return { disabled, ignores: (path) => patterns.ignores(path) };
}
