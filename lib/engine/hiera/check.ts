import { posix } from 'node:path';
import { type Diagnostic, EppError, fail } from '../../syntax/diagnostic.ts';
import { Hash } from '../../values/hash.ts';
import { Regexp } from '../../values/regexp/regexp.ts';
import type { Value } from '../../values/value.ts';
import { readConfig } from './config.ts';
import { type DataFile, isKnownBackend, NOT_A_HASH, readDataFile } from './data-file.ts';
import { strategyOf } from './merge.ts';
import { checkOptions, OPTIONS_KEY } from './options.ts';

const MAX_FLAWS = 5;

/** What is wrong with a hiera.yaml or a data file, as far as the file alone can tell. No data is quoted. */
export function checkHieraFile(path: string, bytes: Uint8Array): Diagnostic[] {
  try {
    if (posix.basename(path) === 'hiera.yaml') return checkConfig(path, bytes);
    const file = readDataFile(path, bytes, path.endsWith('.json') ? 'json_data' : 'yaml_data');
    checkData(file);
    return [...file.doubts, ...flawsIn(file)];
  } catch (error) {
    if (error instanceof EppError) return [{ file: path, ...error.toDiagnostic() }];
    throw error;
  }
}

function checkConfig(path: string, bytes: Uint8Array): Diagnostic[] {
  const { hierarchy, defaultHierarchy } = readConfig(path, bytes, true);
  return [...hierarchy, ...defaultHierarchy]
    .filter(({ backend }) => !isKnownBackend(backend))
    .map(({ name, backend }) => ({
      severity: 'warning',
      code: 'hiera-backend',
      message: `The level '${name}' uses ${backend}, which eppic lacks`,
      file: path,
    }));
}

/** Only warnings, since Puppet reads the file's other keys. Placing one parses the file again, so few are given. */
function flawsIn({ entries, refuse }: DataFile): Diagnostic[] {
  const warnings: Diagnostic[] = [];
  for (const [key, { flaw }] of entries) {
    try {
      if (flaw && warnings.length < MAX_FLAWS) refuse([key], flaw.message, flaw.hint);
    } catch (error) {
      if (!(error instanceof EppError)) throw error;
      warnings.push({ ...error.toDiagnostic(), severity: 'warning' });
    }
  }
  return warnings;
}

function checkData(file: DataFile): void {
  if (!file.isHash) file.refuse([], NOT_A_HASH);
  const entry = file.entries.get(OPTIONS_KEY);
  if (!entry || entry.needsInterpolation) return;
  checkOptions(entry.value, file);
  if (!(entry.value instanceof Hash)) return;
  for (const [key, options] of entry.value.entries() as [string, Value][]) {
    try {
      if (key.startsWith('^')) checkPattern(key);
      if (options instanceof Hash) strategyOf(options.get('merge') ?? null);
      else if (options !== null) fail('invalid-hiera-data', 'The lookup_options of this key must be a Hash');
    } catch (error) {
      if (error instanceof EppError) file.refuse([OPTIONS_KEY, key], error.message, error.hint);
      throw error;
    }
  }
}

/** The reason is left out, since it may quote the pattern. */
function checkPattern(pattern: string): void {
  try {
    Regexp.of(pattern).test('');
  } catch (error) {
    if (!(error instanceof EppError) || error.code === 'limit') throw error;
    fail(error.code, `The regular expression is not ${error.code === 'unsupported' ? 'supported' : 'valid'}`);
  }
}
