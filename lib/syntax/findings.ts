import type { Span } from './ast.ts';
import { type Diagnostic, diagnosticAt } from './diagnostic.ts';
import type { Source } from './source.ts';

/** Collects what validation finds in one source. */
export class Findings {
  readonly diagnostics: Diagnostic[] = [];
  readonly #source: Source;

  constructor(source: Source) {
    this.#source = source;
  }

  error({ at }: Span, code: string, message: string, hint?: string): void {
    this.diagnostics.push(diagnosticAt({ source: this.#source, offset: at }, 'error', code, message, hint));
  }
}
