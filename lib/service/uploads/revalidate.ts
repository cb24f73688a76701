import type { EngineSettings } from '../../engine/engine.ts';
import { isError } from '../../syntax/diagnostic.ts';
import type { Announcer, ValidationFailed } from '../announcements.ts';
import type { Verdict } from '../stores.ts';
import type { Upload, UploadedFiles, VerdictLedger } from './upload.ts';
import { MAX_CHECKED_BYTES, verdictOn } from './verdict.ts';

const MAX_ANNOUNCED_ERRORS = 5;

export interface Validation {
  readonly files: UploadedFiles;
  readonly ledger: VerdictLedger;
  readonly announcer: Announcer;
  readonly settings?: EngineSettings;
}

export type Outcome = Verdict['status'] | 'deleted' | 'superseded';

/**
 * Brings a file's verdict up to date. An event only says which file to look at, so its kind, age and order don't
 * matter. After a rejection, the caller must see that this is called again.
 *
 * Two calls may overlap, and the one that read the older content may be the last to write. So each claims the
 * verdict, then reads the file, then writes only if its claim is still the latest. Every change is followed by an
 * event, and so by a claim. The latest claim is therefore later than the last change: its holder reads the final
 * content, and no one else can write after it. A call that has lost its claim can stop, because the one that took
 * it either finishes or is run again. Erasing a verdict erases the claim too, so a slow call can't bring it back.
 */
export async function revalidate(upload: Upload, { files, ledger, announcer, settings }: Validation): Promise<Outcome> {
  const claim = await ledger.claim(upload);
  const bytes = await files.read(upload, MAX_CHECKED_BYTES);
  if (!bytes) return (await claim.erase()) ? 'deleted' : 'superseded';
  const verdict = verdictOn(upload.path, bytes, settings);
  const recorded = await claim.record(verdict);
  if (!recorded) return 'superseded';
  if (verdict.status === 'failed' && !recorded.announced) {
    // In this order, a crash between the two repeats the announcement rather than losing it.
    await announcer.announce(failureOf(upload, verdict));
    await ledger.markAnnounced(upload, verdict.md5);
  }
  return verdict.status;
}

function failureOf({ environment, path }: Upload, { kind, md5, diagnostics }: Verdict): ValidationFailed {
  return {
    version: 1,
    type: 'validation-failed',
    summary: `Validation failed in ${environment}: ${path}`,
    environment,
    path,
    kind,
    md5,
    // Subscribers may have no right to read the code.
    diagnostics: diagnostics
      .filter(isError)
      .slice(0, MAX_ANNOUNCED_ERRORS)
      .map(({ excerpt: _, ...diagnostic }) => diagnostic),
  };
}
