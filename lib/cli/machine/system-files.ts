import { readFileSync } from 'node:fs';

/** Reads a file that describes the machine. Tests supply their own. */
export type SystemFiles = (path: string) => string | undefined;

/** Undefined where this system has no such file, or hides it. */
export const systemFile: SystemFiles = (path) => {
  try {
    return readFileSync(path, 'utf8').trim();
  } catch {
    return undefined;
  }
};

/** The whitespace-separated fields of each line, without comments. */
export function rowsOf(text: string | undefined): string[][] {
  return (text ?? '').split('\n').map((line) => line.replace(/#.*/, '').trim().split(/\s+/));
}
