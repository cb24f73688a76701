import { FilesInterruption } from '../environment/files.ts';
import { PlaybackInterruption } from '../ruby/machine/playback.ts';
import { asLimit } from '../runtime/errors.ts';
import { Jump } from '../runtime/jumps.ts';
import { type Diagnostic, diagnosticAt, EppError } from '../syntax/diagnostic.ts';

/** The diagnostic for whatever ended a request. Only an interruption by the files' source goes on up. */
export function diagnose(thrown: unknown): Diagnostic {
  if (thrown instanceof FilesInterruption || thrown instanceof PlaybackInterruption) throw thrown;
  const failure = thrown instanceof RangeError ? asLimit(thrown) : thrown;
  if (failure instanceof EppError) return failure.toDiagnostic();
  if (thrown instanceof Jump) {
    const home = { next: 'a lambda or function', break: 'an iteration', return: 'a function or class' }[thrown.kind];
    return diagnosticAt(thrown.place, 'error', 'misplaced-jump', `${thrown.kind}() was called outside ${home}`);
  }
  // The error's own message is left out, since it could quote a secret.
  const where = thrown instanceof Error ? `${thrown.name} ${/^\s+(at .*)/m.exec(thrown.stack ?? '')?.[1] ?? ''}` : '';
  return {
    severity: 'error',
    code: 'internal',
    message: `eppic has a bug: ${where}`,
    hint: 'Please report it, with the template.',
  };
}
