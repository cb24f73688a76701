import { createHash } from 'node:crypto';
import { join } from 'node:path';
import type { Verdict } from '../../service/stores.ts';
import { kindOf, verdictOn } from '../../service/uploads/verdict.ts';
import { hearInterrupt } from '../interrupt.ts';
import { withProgress } from '../progress.ts';
import { readInput } from '../streams.ts';

export interface LocalFile {
  /** Relative to the environment's folder. */
  readonly path: string;
  readonly md5: string;
  /** For the kinds of file that are checked. */
  readonly verdict?: Verdict;
}

export function md5Of(bytes: Uint8Array): string {
  return createHash('md5').update(bytes).digest('hex');
}

/** Hashes each file, and checks it as the service will. */
export function survey(folder: string, paths: readonly string[]): Promise<LocalFile[]> {
  return withProgress('Checking', paths.length, async (progress) => {
    const files: LocalFile[] = [];
    for (const path of paths) {
      const bytes = await readInput(join(folder, path));
      files.push({ path, md5: md5Of(bytes), verdict: kindOf(path) ? verdictOn(path, bytes) : undefined });
      await hearInterrupt();
      progress.advance();
    }
    return files;
  });
}
