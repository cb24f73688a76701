import {
  closeSync,
  fchmodSync,
  fchownSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { EppError } from '../../syntax/diagnostic.ts';
import { waitingOnPipe } from './blocking.ts';
import { causeOf } from './file-errors.ts';
import { namedPath } from './named-path.ts';

/**
 * A reader sees the old content or the new, never a part. An existing file keeps its permissions and, where we may
 * set it, its owner; a symbolic link to one stays a link. `mode` is for a new file, before the umask.
 */
export function writeAtomically(path: string, bytes: Uint8Array | string, mode = 0o666): void {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    // A device or a pipe must not be replaced by a file.
    if (existing && !existing.isFile()) waitingOnPipe(() => writeFileSync(path, bytes));
    else replace(existing ? realpathSync.native(path) : namedPath(path), bytes, existing, mode);
  } catch (error) {
    throw new EppError('unwritable', `Can't write ${path}: ${causeOf(error)}`);
  }
}

function replace(path: string, bytes: Uint8Array | string, existing: Stats | undefined, mode: number): void {
  const temporary = join(dirname(path), `.epp-${crypto.randomUUID()}.tmp`);
  const descriptor = openSync(temporary, 'wx', existing ? 0o600 : mode);
  try {
    try {
      writeFileSync(descriptor, bytes);
      if (existing) inherit(descriptor, existing);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}

function inherit(descriptor: number, { uid, gid, mode }: Stats): void {
  try {
    fchownSync(descriptor, uid, gid);
  } catch {
    // Only root may give a file away.
  }
  fchmodSync(descriptor, mode);
}
