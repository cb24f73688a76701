import type { Strictness } from '../runtime/render.ts';
import type { Program, Template } from '../syntax/ast.ts';
import { type Diagnostic, EppError } from '../syntax/diagnostic.ts';
import { parseProgram, parseTemplate } from '../syntax/parse.ts';
import type { Source } from '../syntax/source.ts';
import { validateProgram, validateTemplate } from '../syntax/validate.ts';

/** Code that parses, but that validation refuses. */
class InvalidCode extends EppError {
  readonly #first: Diagnostic;

  constructor(source: Source, first: Diagnostic) {
    super(first.code, first.message, { place: { source, offset: 0 } });
    this.#first = first;
  }

  override toDiagnostic(): Diagnostic {
    const { trace } = super.toDiagnostic();
    return trace ? { ...this.#first, trace } : this.#first;
  }
}

/** Findings whose severity follows Puppet's `strict` setting. */
const FOLLOW_STRICT = ['duplicate-key'];

export function withStrictness(findings: Diagnostic[], { strict }: Strictness): Diagnostic[] {
  return findings.flatMap((finding) => {
    if (!FOLLOW_STRICT.includes(finding.code)) return [finding];
    return strict === 'off' ? [] : [{ ...finding, severity: strict }];
  });
}

function refuseInvalid(source: Source, findings: Diagnostic[]): void {
  const first = findings.find(({ severity }) => severity === 'error');
  if (first) throw new InvalidCode(source, first);
}

export function validTemplate(source: Source, strictness: Strictness): Template {
  const template = parseTemplate(source);
  refuseInvalid(source, withStrictness(validateTemplate(template), strictness));
  return template;
}

export function validProgram(source: Source, strictness: Strictness): Program {
  const program = parseProgram(source);
  refuseInvalid(source, withStrictness(validateProgram(program), strictness));
  return program;
}
