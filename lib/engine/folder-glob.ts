import { posix } from 'node:path';
import type { Files } from './files.ts';
import { MAX_GLOB_DEPTH, wildcardMatcher } from './wildcard.ts';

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
  if (depth > MAX_GLOB_DEPTH) return [];
  return [folder, ...children(files, folder, '*').flatMap((child) => descendants(files, child, depth + 1))];
}

function children(files: Files, folder: string, segment: string): string[] {
  // In a module path, a backslash is no escape.
  const fits = wildcardMatcher(segment.replaceAll('\\', '\\\\'));
  return (files.list(folder) ?? [])
    .filter(({ name, kind }) => kind === 'folder' && fits(name))
    .map(({ name }) => posix.join(folder, name));
}
