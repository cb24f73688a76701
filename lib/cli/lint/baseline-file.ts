import { decodeText } from '../../formats/decode.ts';
import { fail } from '../../syntax/diagnostic.ts';

export const BASELINE_FILE = '.epp-lint-baseline.json';
const VERSION = 1;
const FINGERPRINT = /^[\da-f]{16}$/;

/** One accepted finding. Equal findings have an entry each. */
export interface Entry {
  readonly code: string;
  readonly fingerprint: string;
}

/** By the file's path from the baseline's folder, with `/` between its parts. */
export type Entries = Map<string, readonly Entry[]>;

export function readBaseline(bytes: Uint8Array, name: string): Entries {
  function refuse(cause: string): never {
    const hint = 'Restore it from version control, or delete it and run epp lint --write-baseline.';
    return fail('bad-lint-baseline', `The baseline ${name} is damaged: ${cause}`, hint);
  }
  function membersOf(value: unknown, what: string): [string, unknown][] {
    const isObject = typeof value === 'object' && value !== null && !Array.isArray(value);
    return isObject ? Object.entries(value) : refuse(`${what} must be an object`);
  }

  const text = decodeText(bytes, name);
  let document: unknown;
  try {
    document = JSON.parse(text);
  } catch (error) {
    refuse(/^<{7} /m.test(text) ? 'it holds a merge conflict' : `it is not JSON (${(error as Error).message})`);
  }
  const { version, files } = Object.fromEntries(membersOf(document, 'it'));
  if (typeof version === 'number' && version > VERSION) {
    const message = `The baseline ${name} has version ${version}, but this eppic reads version ${VERSION}`;
    fail('newer-format', message, 'Upgrade eppic.');
  }
  if (version !== VERSION) refuse(`'version' must be ${VERSION}`);
  return new Map(
    membersOf(files, "'files'").map(([file, codes]) => [
      file,
      membersOf(codes, `'${file}'`).flatMap(([code, list]) =>
        Array.isArray(list) && list.every((each) => typeof each === 'string' && FINGERPRINT.test(each))
          ? list.map((fingerprint) => ({ code, fingerprint }))
          : refuse(`'${code}' of '${file}' must be a list of fingerprints`),
      ),
    ]),
  );
}

/** Sorted, with a line for each entry, so that a diff shows just what came and went. */
export function baselineText(entries: Entries): string {
  const files = [...entries]
    .filter(([, list]) => list.length > 0)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([file, list]) => {
      const codes = [...new Set(list.map(({ code }) => code))].sort();
      const fingerprintsOf = (code: string) => list.flatMap((each) => (each.code === code ? each.fingerprint : []));
      return [file, Object.fromEntries(codes.map((code) => [code, fingerprintsOf(code).sort()]))];
    });
  return `${JSON.stringify({ version: VERSION, files: Object.fromEntries(files) }, null, 2)}\n`;
}
