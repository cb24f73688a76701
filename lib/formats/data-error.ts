import { EppError } from '../syntax/diagnostic.ts';
import { Source } from '../syntax/source.ts';

/** Arrays and hashes inside one another, in data that is read or written. Ruby's JSON stops at the same depth. */
export const MAX_NESTING = 100;

export const NESTED_TOO_DEEPLY = `Arrays and hashes are nested more than ${MAX_NESTING} deep`;

export interface DataFile {
  readonly name: string;
  readonly text: string;
}

/** Data files hold passwords, so the error gives a line and column but no excerpt. Keep values out of `message`. */
export function errorInData(file: DataFile, offset: number, code: string, message: string, hint?: string): EppError {
  return new EppError(code, message, { hint, place: { source: new Source(file.name, file.text, true), offset } });
}

export function failInData(file: DataFile, offset: number, code: string, message: string, hint?: string): never {
  throw errorInData(file, offset, code, message, hint);
}
