import { posix } from 'node:path';
import type { Files } from './files.ts';

/** Symbolic links can make a loop. */
const DEEPEST = 12;

/** The folders under `base` that a pattern with `*`, `?`, `[…]` or `**` matches. A plain path stands for itself. */
export function expandFolders(files: Files, base: string, pattern: string): string[] {
  let found = [posix.isAbsolute(pattern) ? '/' : base];
  const segments = pattern.split('/').filter(Boolean);
  for (const [index, segment] of segments.entries()) {
    found = found.flatMap((folder) => {
      if (segment === '**' && index < segments.length - 1) return descendants(files, folder, 0);
      return /[*?[]/.test(segment) ? children(files, folder, segment) : [posix.join(folder, segment)];
    });
  }
  return /[*?[]/.test(pattern) ? found.filter((folder) => files.list(folder)) : found;
}

function descendants(files: Files, folder: string, depth: number): string[] {
  if (depth > DEEPEST) return [];
  return [folder, ...children(files, folder, '*').flatMap((child) => descendants(files, child, depth + 1))];
}

function children(files: Files, folder: string, segment: string): string[] {
  const tokens = segment.match(/\[[!^]?[^\]]+\]|./gsu) ?? [];
  return (files.list(folder) ?? [])
    .filter(({ name, kind }) => kind === 'folder' && (segment[0] === '.' || name[0] !== '.') && matches(tokens, name))
    .map(({ name }) => posix.join(folder, name));
}

/** Follows every possible position at once. A regular expression could backtrack for ever on an uploaded pattern. */
function matches(tokens: readonly string[], name: string): boolean {
  const characters = Array.from(name);
  let reached = [true, ...characters.map(() => false)];
  for (const token of tokens) {
    const before = reached;
    const first = before.indexOf(true);
    if (first < 0) return false;
    reached = before.map((_, end) =>
      token === '*' ? end >= first : end > 0 && before[end - 1] && accepts(token, characters[end - 1]),
    );
  }
  return reached[characters.length];
}

function accepts(token: string, character: string): boolean {
  const set = /^\[([!^]?)(.+)\]$/su.exec(token);
  if (!set) return token === '?' || token === character;
  const ranges = [...set[2].matchAll(/(.)(?:-(.))?/gsu)];
  return ranges.some(([, low, high = low]) => low <= character && character <= high) !== (set[1] !== '');
}
