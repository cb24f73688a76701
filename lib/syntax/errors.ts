import { EppError } from './diagnostic.ts';
import type { Source } from './source.ts';

export function syntaxError(source: Source, offset: number, message: string, hint?: string): never {
  throw new EppError('syntax', message, { hint, place: { source, offset } });
}
