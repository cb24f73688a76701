import { join } from 'node:path';
import type { Verdict } from '../../service/stores.ts';
import { kindOf, verdictOn } from '../../service/uploads/verdict.ts';
import { digest } from '../../stores/digest.ts';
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

/** Hashes each file, and checks it as the service will. */
export function survey(folder: string, paths: readonly string[]): Promise<LocalFile[]> {
  return withProgress('Checking', paths.length, async (progress) => {
    const files: LocalFile[] = [];
    for (const path of paths) {
      const bytes = await readInput(join(folder, path));
      files.push({ path, md5: digest('md5', bytes), verdict: kindOf(path) ? verdictOn(path, bytes) : undefined });
      await hearInterrupt();
      progress.advance();
    }
    return files;
  });
}
