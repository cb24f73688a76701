import { Jump } from '../runtime/jumps.ts';
import { type Diagnostic, EppError } from '../syntax/diagnostic.ts';
import { FilesInterruption } from './files.ts';

/** The diagnostic for whatever ended a request. Only an interruption by the files' source goes on up. */
export function diagnose(thrown: unknown): Diagnostic {
  if (thrown instanceof FilesInterruption) throw thrown;
  if (thrown instanceof EppError) return thrown.toDiagnostic();
  if (thrown instanceof Jump) {
    const home = { next: 'a lambda or function', break: 'an iteration', return: 'a function or class' }[thrown.kind];
    return { severity: 'error', code: 'misplaced-jump', message: `${thrown.kind}() was called outside ${home}` };
  }
  // JavaScript's own limits are the last line of defence, behind the budget's.
  if (thrown instanceof RangeError && /call stack/.test(thrown.message)) {
    return { severity: 'error', code: 'limit', message: 'Values or expressions are nested too deeply' };
  }
  if (thrown instanceof RangeError && /string length/.test(thrown.message)) {
    return { severity: 'error', code: 'limit', message: 'A string or the output is too long' };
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
