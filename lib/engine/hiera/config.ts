import { posix } from 'node:path';
import { decodeText } from '../../formats/decode.ts';
import { readYaml } from '../../formats/yaml/read.ts';
import { didYouMean } from '../../syntax/suggest.ts';
import { EMPTY_HASH, Hash } from '../../values/hash.ts';
import { isList, type List, type Value } from '../../values/value.ts';
import { callsFunction } from './interpolation.ts';
import { type Refuse, refuser } from './position.ts';

export interface Level {
  readonly name: string;
  /** The function that reads the level, such as `yaml_data`. */
  readonly backend: string;
  readonly datadir: string;
  readonly patterns: readonly string[];
  readonly isGlob: boolean;
  /** For `mapped_paths`: the variable to go through, and the name that each item takes. */
  readonly mapping?: { readonly collection: string; readonly item: string };
}

/** One hiera.yaml. */
export interface Config {
  readonly path: string;
  readonly folder: string;
  readonly hierarchy: readonly Level[];
  readonly defaultHierarchy: readonly Level[];
}

const BACKENDS = ['data_hash', 'lookup_key', 'data_dig', 'hiera3_backend'];
const LOCATIONS = ['path', 'paths', 'glob', 'globs', 'uri', 'uris', 'mapped_paths'];
const LISTS = ['paths', 'globs', 'uris', 'mapped_paths'];
const TOP_KEYS = ['version', 'defaults', 'hierarchy', 'default_hierarchy', 'plan_hierarchy'];
const DEFAULTS_KEYS = ['datadir', 'options', ...BACKENDS];
const LEVEL_KEYS = ['name', ...DEFAULTS_KEYS, ...LOCATIONS];
const USUAL_DEFAULTS = Hash.of({ data_hash: 'yaml_data' });
const USUAL_HIERARCHY = [Hash.of({ name: 'Common', path: 'common.yaml' })];

export function readConfig(path: string, bytes: Uint8Array, mayBeModule: boolean): Config {
  const refuse: Refuse = refuser(path, bytes, 'invalid-hiera-config');
  const top = readYaml(decodeText(bytes, path), path);
  if (!(top instanceof Hash)) refuse([], 'A Hiera configuration must be a Hash', "Start it with 'version: 5'.");
  if (top.get('version') !== 5) {
    refuse(['version'], 'Only version 5 of hiera.yaml can be read', "Convert it to 'version: 5'.", 'unsupported');
  }
  checkKeys(top, TOP_KEYS, [], refuse);
  if (top.has('default_hierarchy') && !mayBeModule) {
    refuse(['default_hierarchy'], "Only a module's hiera.yaml may have a default_hierarchy");
  }
  const defaults = settingsOf(top.get('defaults') ?? USUAL_DEFAULTS, DEFAULTS_KEYS, ['defaults'], refuse);
  const levelsOf = (key: string, usual: List): Level[] => {
    const entries = top.get(key) ?? usual;
    if (!isList(entries)) refuse([key], `'${key}' must be an Array of levels`);
    const levels = entries.map((entry, index) => levelOf(entry, defaults, [key, index], refuse));
    const names = new Set<string>();
    levels.forEach(({ name }, index) => {
      if (names.has(name)) refuse([key, index, 'name'], `Two levels are named '${name}'`);
      names.add(name);
    });
    return levels;
  };
  return {
    path,
    folder: posix.dirname(path),
    hierarchy: levelsOf('hierarchy', USUAL_HIERARCHY),
    defaultHierarchy: levelsOf('default_hierarchy', []),
  };
}

function checkKeys(hash: Hash, known: string[], at: List, refuse: Refuse): void {
  for (const key of hash.keys()) {
    if (typeof key !== 'string') refuse(at, "A setting's name must be a String");
    if (!known.includes(key)) refuse([...at, key], `Hiera has no setting '${key}' here`, didYouMean(key, known, ''));
  }
}

function isText(value: Value): value is string {
  return typeof value === 'string' && value !== '';
}

function settingsOf(given: Value, known: string[], at: List, refuse: Refuse): Hash {
  if (!(given instanceof Hash)) refuse(at, 'A level, or the defaults, must be a Hash of settings');
  checkKeys(given, known, at, refuse);
  for (const [key, value] of given.entries() as [string, Value][]) {
    const here = [...at, key];
    if (key === 'options') {
      if (!(value instanceof Hash)) refuse(here, "'options' must be a Hash");
    } else if (LISTS.includes(key)) {
      if (!isList(value) || value.length === 0 || !value.every(isText))
        refuse(here, `'${key}' must be an Array of Strings`);
    } else if (!isText(value)) {
      refuse(here, `'${key}' must be a String`);
    }
    if (key !== 'name' && [value].flat().some((text) => typeof text === 'string' && callsFunction(text))) {
      refuse(here, 'hiera.yaml may interpolate variables, but not functions');
    }
  }
  for (const group of [BACKENDS, LOCATIONS]) {
    const [first, second] = group.filter((key) => given.has(key));
    if (second) refuse([...at, second], `'${first}' and '${second}' can't be used together`);
  }
  return given;
}

function levelOf(entry: Value, defaults: Hash, at: List, refuse: Refuse): Level {
  const settings = settingsOf(entry ?? EMPTY_HASH, LEVEL_KEYS, at, refuse);
  const name = settings.get('name');
  if (typeof name !== 'string') refuse(at, "A level needs a 'name'");
  const backend = [settings, defaults].flatMap((hash) => BACKENDS.map((key) => hash.get(key))).find(Boolean);
  if (typeof backend !== 'string') {
    refuse(at, `The level '${name}' has no backend`, "Add 'data_hash: yaml_data' to it, or to the defaults.");
  }
  const datadir = (settings.get('datadir') ?? defaults.get('datadir') ?? 'data') as string;
  const kind = LOCATIONS.find((key) => settings.has(key) && !key.startsWith('uri'));
  const patterns = (kind ? [settings.get(kind)].flat() : []) as string[];
  const level = { name, backend, datadir, patterns, isGlob: kind === 'glob' || kind === 'globs' };
  if (!kind && (backend === 'yaml_data' || backend === 'json_data')) {
    refuse(at, `The level '${name}' names no files`, "Give it 'path', 'paths', 'glob', 'globs' or 'mapped_paths'.");
  }
  if (kind !== 'mapped_paths') return level;
  if (patterns.length !== 3) refuse([...at, kind], "'mapped_paths' takes a variable, a name for its items, and a path");
  return { ...level, patterns: [patterns[2]], mapping: { collection: patterns[0], item: patterns[1] } };
}
