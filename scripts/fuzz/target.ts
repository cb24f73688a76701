import { type Diagnostic, EppError } from '../../lib/syntax/diagnostic.ts';
import type { Dice } from './dice.ts';

export interface Target {
  /** A source of inputs. */
  inputs(dice: Dice): () => string;
  /** Whether the input was accepted. Whatever it throws is a finding. */
  check(input: string): boolean;
}

/** A broken promise. Findings with the same message count as one. */
export class Finding extends Error {}

/** Holds each diagnostic to having a place and being no bug. True if none is an error. */
export function inspect(diagnostics: readonly Diagnostic[]): boolean {
  for (const { code, message, line = 0, column = 0 } of diagnostics) {
    if (code === 'internal') throw new Finding(message);
    if (!(line >= 1 && column >= 1)) throw new Finding(`no position: ${code}: ${message.slice(0, 40)}`);
  }
  return diagnostics.every(({ severity }) => severity !== 'error');
}

/** What `work` gives, or the sound diagnostic that it fails with. */
export function attempt<Result>(work: () => Result): { result: Result } | { refusal: Diagnostic } {
  try {
    return { result: work() };
  } catch (error) {
    if (!(error instanceof EppError)) throw error;
    const refusal = error.toDiagnostic();
    inspect([refusal]);
    return { refusal };
  }
}
