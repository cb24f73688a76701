import { realpathSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';

/**
 * A path that a user named, in a form that `join` and `resolve` can be given. They cancel `link/..` as text, whereas
 * the system climbs from where the link leads. Any other path keeps its spelling, and so its links.
 */
export function namedPath(path: string): string {
  const parts = path.split(sep);
  const rest = parts.splice(parts.lastIndexOf('..') + 1);
  if (parts.length === 0) return path;
  const climb = parts.join(sep);
  const reached = realPathOf(climb);
  return reached === undefined || reached === realPathOf(resolve(climb)) ? path : join(reached, ...rest);
}

/** Whoever opens the path reports what is wrong with it. */
function realPathOf(path: string): string | undefined {
  try {
    // The other `realpathSync` cancels `..` as text too.
    return realpathSync.native(path);
  } catch {
    return undefined;
  }
}
